import { kernelFamily } from "../load.ts";
import { type NarrowingKernels, PLAIN_NARROWING } from "./plain.ts";
import { simdNarrowing } from "./simd.ts";
import { WASM } from "./wasm.generated.ts";

/** The kernels that find the narrowest lane for some numbers, and move them into it and back. */
export const narrowing: () => NarrowingKernels = kernelFamily(WASM, simdNarrowing, PLAIN_NARROWING);
