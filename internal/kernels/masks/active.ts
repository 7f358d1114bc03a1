import { kernelFamily } from "../load.ts";
import type { Kernels } from "./kernels.ts";
import { PLAIN_KERNELS } from "./plain.ts";
import { simdKernels } from "./simd.ts";
import { WASM } from "./wasm.generated.ts";

/** The kernels that work on the selected rows of a slab. */
export const kernels: () => Kernels = kernelFamily(WASM, simdKernels, PLAIN_KERNELS);
