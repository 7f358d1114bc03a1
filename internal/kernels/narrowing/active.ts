import { kernelFamily } from "../load.ts";
import { NARROWING_WASM } from "../wasm.generated.ts";
import { type NarrowingKernels, PLAIN_NARROWING } from "./plain.ts";
import { simdNarrowing } from "./simd.ts";

/** The kernels that find the narrowest lane for some numbers, and move them into it and back. */
export const narrowing: () => NarrowingKernels = kernelFamily(
  NARROWING_WASM,
  simdNarrowing,
  PLAIN_NARROWING,
);
