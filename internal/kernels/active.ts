import { tuning } from "../limits.ts";
import type { Kernels } from "./kernels.ts";
import { PLAIN_KERNELS } from "./plain.ts";
import { loadSimdKernels } from "./simd.ts";

let fastest: Kernels | undefined;

/** The SIMD kernels, or their plain twins where the host forbids or lacks WebAssembly SIMD. */
export function kernels(): Kernels {
  return tuning.simd ? (fastest ??= loadSimdKernels() ?? PLAIN_KERNELS) : PLAIN_KERNELS;
}
