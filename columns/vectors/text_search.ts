// Looking for one string at the start or the end of others, or anywhere in them.
import { setBit } from "../../internal/bitfield.ts";
import { textKernels } from "../../internal/kernels/text/active.ts";
import type { Needle } from "../../internal/kernels/text/kernels.ts";
import { type Mask, withAllRows } from "../../internal/mask.ts";
import type { TextSearch } from "../../internal/text.ts";
import { viewOf } from "./text.ts";
import { textVector } from "./text_encode.ts";
import type { TextWords } from "./text_words.ts";

type Place = TextSearch["kind"] | "equals";

/** `text` must not be empty. */
export function needleOf(text: string): Needle {
  const { bytes } = textVector([text]);
  return { bytes, folds: new Uint8Array(bytes.length) };
}

/** Whether any of the strings contains `part`. */
export function occursIn(text: TextWords, part: string): boolean {
  return withAllRows(text.starts.length - 1, (mask) => {
    keepMatching(text, needleOf(part), "contains", mask);
    return mask.count > 0;
  });
}

export function keepMatching(text: TextWords, needle: Needle, place: Place, mask: Mask): void {
  const kernels = textKernels();
  if (place === "contains") return kernels.keepContaining(mask, text.bytes, text.starts, needle);
  kernels.keepSized(mask, text.starts, needle.bytes.length, place === "equals");
  keepAnchored(text, needle, place === "endsWith", mask);
}

/** `bytes` as words, the last of them filled up with `filler`. */
function wordsOf(bytes: Uint8Array, filler: number): Int32Array {
  const padded = new Uint8Array(bytes.length + 3 & ~3).fill(filler);
  padded.set(bytes);
  const view = viewOf(padded);
  return new Int32Array(padded.length >> 2).map((_, i) => view.getInt32(4 * i));
}

/** Every row of `mask` must be long enough for the needle. */
function keepAnchored(text: TextWords, needle: Needle, isAtEnd: boolean, mask: Mask): void {
  const { starts } = text;
  // Bytes past the needle are folded to all ones, which match.
  const wanted = wordsOf(needle.bytes, 0xff);
  const folds = wordsOf(needle.folds, 0xff);
  const next = Number(isAtEnd);
  const back = next * needle.bytes.length;
  // In a flat loop over the rows, the processor waits for the bytes of several at once.
  const rows = mask.offsets();
  mask.clear();
  // The word that ruled out the last candidate is tried first, so one that tells rows apart stays.
  let probe = wanted.length - 1;
  for (let r = 0; r < rows.length; r++) {
    const at = starts[rows[r] + next] - back | 0;
    if ((text.wordAt(at + 4 * probe) | folds[probe]) !== wanted[probe]) continue;
    let i = 0;
    while (i < wanted.length && (text.wordAt(at + 4 * i) | folds[i]) === wanted[i]) i++;
    if (i < wanted.length) {
      probe = i;
      continue;
    }
    setBit(mask.words, rows[r]);
    mask.count++;
  }
}
