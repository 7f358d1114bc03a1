import { kernelFamily } from "../load.ts";
import { TEXT_WASM } from "../wasm.generated.ts";
import type { TextKernels } from "./kernels.ts";
import { PLAIN_TEXT_KERNELS } from "./plain.ts";
import { simdTextKernels } from "./simd.ts";

/** The kernels that search the bytes of text. */
export const textKernels: () => TextKernels = kernelFamily(
  TEXT_WASM,
  simdTextKernels,
  PLAIN_TEXT_KERNELS,
);
