import { vectorKernels } from "./kernels/vectors/active.ts";
import type { VectorKernels } from "./kernels/vectors/kernels.ts";
import { ALIGNMENT, RESIDENT } from "./kernels/vectors/layout.ts";
import type { NumberArray } from "./lanes.ts";
import { MAX_SLAB_ROWS } from "./limits.ts";
import { type ArrayType, Scratch } from "./scratch.ts";

/** The kernels' memory never shrinks, so it grows no further. Larger state misses the cache anyway. */
const MAX_BYTES = 2 ** 24;
const MIN_BYTES = 2 ** 20;

/** The first free byte. Workspaces nest, as a callback may run a query, and end in reverse order. */
let top = RESIDENT;

/**
 * The temporary arrays of one operator. While there is room they lie in the kernels' own memory,
 * where SIMD and JavaScript loops take turns on them without copying.
 */
export class Workspace {
  readonly kernels: VectorKernels = vectorKernels();
  readonly #memory: ArrayBuffer;
  readonly #overflow = new Scratch();
  readonly #bottom = top;
  // A batch's worth each, for values that are used up before the next are read.
  readonly doubles: Float64Array;
  readonly words: Int32Array;
  readonly positions: Uint16Array;

  constructor(expectedBytes: number) {
    const wanted = top === RESIDENT ? Math.min(MIN_BYTES + expectedBytes, MAX_BYTES) : 0;
    this.#memory = this.kernels.reserve(wanted);
    this.doubles = this.take(Float64Array, MAX_SLAB_ROWS);
    this.words = this.take(Int32Array, MAX_SLAB_ROWS);
    this.positions = this.take(Uint16Array, MAX_SLAB_ROWS);
  }

  /** An array with arbitrary contents. */
  take<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const bytes = Math.ceil(length * type.BYTES_PER_ELEMENT / ALIGNMENT) * ALIGNMENT;
    if (top + bytes > this.#memory.byteLength) return this.#overflow.take(type, length);
    const array = new type(this.#memory, top, length);
    top += bytes;
    return array;
  }

  /** The same for a large array that no kernel reads, which would crowd out those that one does. */
  takeOutside<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    return this.#overflow.take(type, length);
  }

  zeros<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const array = this.take(type, length);
    array.fill(0);
    return array;
  }

  /** `array` if it has this length, or else a copy that has, with `filler` in the new part. */
  grown<T extends NumberArray>(array: T, length: number, filler = 0): T {
    if (array.length >= length) return array;
    const copy = this.take(array.constructor as ArrayType<T>, Math.max(length, 2 * array.length));
    copy.set(array);
    copy.fill(filler, array.length);
    return copy;
  }

  close(): void {
    top = this.#bottom;
    this.#overflow.release();
  }
}

/** Runs `work`, whose result must share no memory with the workspace. */
export function withWorkspace<Result>(
  expectedBytes: number,
  work: (workspace: Workspace) => Result,
): Result {
  const workspace = new Workspace(expectedBytes);
  try {
    return work(workspace);
  } finally {
    workspace.close();
  }
}
