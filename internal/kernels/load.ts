import { tuning } from "../limits.ts";

/** What every compiled module exports beside its functions. */
export interface WithMemory {
  readonly memory: WebAssembly.Memory;
}

/** Modules are embedded as hex, which compresses better than base64. */
function instantiate(hex: string): unknown {
  const bytes = new Uint8Array(hex.length / 2).map((_, i) =>
    parseInt(hex.slice(2 * i, 2 * i + 2), 16)
  );
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    return undefined;
  }
}

/**
 * A function that gives one family of kernels: those that `wrap` makes of the compiled module when
 * they are first needed, or the `plain` twins where the host forbids or lacks WebAssembly SIMD.
 */
export function kernelFamily<Kernels, Exports extends WithMemory>(
  hex: string,
  wrap: (exports: Exports) => Kernels,
  plain: Kernels,
): () => Kernels {
  const load = (): Kernels => {
    const exports = instantiate(hex);
    return exports ? wrap(exports as Exports) : plain;
  };
  let fastest: Kernels | undefined;
  return () => tuning.simd ? (fastest ??= load()) : plain;
}
