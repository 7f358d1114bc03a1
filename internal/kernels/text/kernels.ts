import type { Mask } from "../../mask.ts";

/** Bytes to look for, at least one. A byte of text matches if `byte | folds[i]` is `bytes[i]`. */
export interface Needle {
  readonly bytes: Uint8Array;
  readonly folds: Uint8Array;
}

/** String `i` is `bytes[starts[i]..starts[i + 1])`. */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
}

export interface TextKernels {
  /** A byte of each string's hash, where scanning those beats reading the text. */
  tagsOf?(text: Texts): Uint8Array;
  /** Keeps the rows whose text is one of `members`, unless a search would be faster; says if it did. */
  keepListed?(mask: Mask, text: Texts, members: Texts): boolean;
  /** Keeps the rows whose text, `bytes[starts[row]..starts[row + 1])`, has the needle in it. */
  keepContaining(mask: Mask, bytes: Uint8Array, starts: Uint32Array, needle: Needle): void;
}
