import { kernelFamily } from "../load.ts";
import { VECTORS_WASM } from "../wasm.generated.ts";
import type { VectorKernels } from "./kernels.ts";
import { PLAIN_VECTOR_KERNELS } from "./plain.ts";
import { simdVectorKernels } from "./simd.ts";

export const vectorKernels: () => VectorKernels = kernelFamily(
  VECTORS_WASM,
  simdVectorKernels,
  PLAIN_VECTOR_KERNELS,
);
