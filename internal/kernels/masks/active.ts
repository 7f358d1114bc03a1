import { kernelFamily } from "../load.ts";
import { MASKS_WASM } from "../wasm.generated.ts";
import type { Kernels } from "./kernels.ts";
import { PLAIN_KERNELS } from "./plain.ts";
import { simdKernels } from "./simd.ts";

/** The kernels that work on the selected rows of a slab. */
export const kernels: () => Kernels = kernelFamily(MASKS_WASM, simdKernels, PLAIN_KERNELS);
