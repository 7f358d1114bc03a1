import { kernelFamily } from "../load.ts";
import { MEMBERS_WASM } from "../wasm.generated.ts";
import type { MemberKernels } from "./kernels.ts";
import { PLAIN_MEMBER_KERNELS } from "./plain.ts";
import { simdMemberKernels } from "./simd.ts";

/** The kernels for long lists of values, and for 64-bit integers. */
export const memberKernels: () => MemberKernels = kernelFamily(
  MEMBERS_WASM,
  simdMemberKernels,
  PLAIN_MEMBER_KERNELS,
);
