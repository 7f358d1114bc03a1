import { kernelFamily } from "../load.ts";
import type { TextKernels } from "./kernels.ts";
import { PLAIN_TEXT_KERNELS } from "./plain.ts";
import { simdTextKernels } from "./simd.ts";
import { WASM } from "./wasm.generated.ts";

/** The kernels that search the bytes of text. */
export const textKernels: () => TextKernels = kernelFamily(
  WASM,
  simdTextKernels,
  PLAIN_TEXT_KERNELS,
);
