import { tuning } from "../limits.ts";
import { unitsFromText } from "../text.ts";

/** What every compiled module exports beside its functions. */
export interface WithMemory {
  readonly memory: WebAssembly.Memory;
}

function instantiate(base64: string): unknown {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(unitsFromText(atob(base64)))).exports;
  } catch {
    return undefined;
  }
}

/**
 * A function that gives one family of kernels: those that `wrap` makes of the compiled module when
 * they are first needed, or the `plain` twins where the host forbids or lacks WebAssembly SIMD.
 */
export function kernelFamily<Kernels, Exports extends WithMemory>(
  base64: string,
  wrap: (exports: Exports) => Kernels,
  plain: Kernels,
): () => Kernels {
  const load = (): Kernels => {
    const exports = instantiate(base64);
    return exports ? wrap(exports as Exports) : plain;
  };
  let fastest: Kernels | undefined;
  return () => tuning.simd ? (fastest ??= load()) : plain;
}
