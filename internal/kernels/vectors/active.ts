import { kernelFamily } from "../load.ts";
import type { VectorKernels } from "./kernels.ts";
import { PLAIN_VECTOR_KERNELS } from "./plain.ts";
import { simdVectorKernels } from "./simd.ts";
import { WASM } from "./wasm.generated.ts";

export const vectorKernels: () => VectorKernels = kernelFamily(
  WASM,
  simdVectorKernels,
  PLAIN_VECTOR_KERNELS,
);
