import type { Mask } from "../../mask.ts";

/** Bytes to look for, at least one. A byte of text matches if `byte | folds[i]` is `bytes[i]`. */
export interface Needle {
  readonly bytes: Uint8Array;
  readonly folds: Uint8Array;
}

export interface TextKernels {
  /** Keeps the rows whose text has `size` bytes, or, unless `isExact`, more. */
  keepSized(mask: Mask, starts: Uint32Array, size: number, isExact: boolean): void;
  /** Keeps the rows whose text, `bytes[starts[row]..starts[row + 1])`, has the needle in it. */
  keepContaining(mask: Mask, bytes: Uint8Array, starts: Uint32Array, needle: Needle): void;
}
