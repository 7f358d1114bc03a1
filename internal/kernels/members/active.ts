import { kernelFamily } from "../load.ts";
import type { MemberKernels } from "./kernels.ts";
import { PLAIN_MEMBER_KERNELS } from "./plain.ts";
import { simdMemberKernels } from "./simd.ts";
import { WASM } from "./wasm.generated.ts";

/** The kernels for long lists of values, and for 64-bit integers. */
export const memberKernels: () => MemberKernels = kernelFamily(
  WASM,
  simdMemberKernels,
  PLAIN_MEMBER_KERNELS,
);
