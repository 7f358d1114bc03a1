// Large temporary arrays. Touching fresh memory costs several times as much as filling it, so
// buffers are lent again for as long as the garbage collector leaves them.

export interface ArrayType<T> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const MAX_IDLE = 64;
/** Smaller buffers come from memory that the allocator has at hand. */
const MIN_KEPT_BYTES = 4096;

const idle: WeakRef<ArrayBuffer>[] = [];

/** The smallest idle buffer that is large enough, and not wastefully so. */
function takeIdle(bytes: number): ArrayBuffer | undefined {
  let best = -1;
  let bestBytes = 4 * bytes;
  for (let i = 0; i < idle.length; i++) {
    const size = idle[i].deref()?.byteLength ?? 0;
    if (size < bytes || size > bestBytes) continue;
    best = i;
    bestBytes = size;
  }
  return best < 0 ? undefined : idle.splice(best, 1)[0].deref();
}

/** Lends arrays to one piece of work. */
export class Scratch {
  readonly #lent: ArrayBuffer[] = [];

  /** An array with arbitrary contents. */
  take<T>(type: ArrayType<T>, length: number): T {
    const bytes = length * type.BYTES_PER_ELEMENT;
    if (bytes < MIN_KEPT_BYTES) return new type(new ArrayBuffer(bytes), 0, length);
    const buffer = takeIdle(bytes) ?? new ArrayBuffer(bytes);
    this.#lent.push(buffer);
    return new type(buffer, 0, length);
  }

  release(): void {
    for (const buffer of this.#lent.splice(0)) idle.push(new WeakRef(buffer));
    idle.splice(0, idle.length - MAX_IDLE);
  }
}

/** Runs `work`, whose result must share no memory with the arrays that it borrows. */
export function withScratch<Result>(work: (scratch: Scratch) => Result): Result {
  const scratch = new Scratch();
  try {
    return work(scratch);
  } finally {
    scratch.release();
  }
}
