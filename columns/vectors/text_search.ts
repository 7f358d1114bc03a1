// Looking for one string at the start or the end of others, or anywhere in them.
import { lowestBit, wordsFor } from "../../internal/bitfield.ts";
import { textKernels } from "../../internal/kernels/text/active.ts";
import type { Needle } from "../../internal/kernels/text/kernels.ts";
import { Mask } from "../../internal/mask.ts";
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
  const mask = Mask.of(text.starts.length - 1);
  keepMatching(text, needleOf(part), "contains", mask);
  const isFound = mask.count > 0;
  mask.release();
  return isFound;
}

export function keepMatching(text: TextWords, needle: Needle, place: Place, mask: Mask): void {
  if (place === "contains") textKernels().keepContaining(mask, text.bytes, text.starts, needle);
  else mask.count = keepAnchored(text, needle, place, mask);
}

/** `bytes` as words, the last of them filled up with `filler`. */
function wordsOf(bytes: Uint8Array, filler: number): Int32Array {
  const padded = new Uint8Array(bytes.length + 3 & ~3).fill(filler);
  padded.set(bytes);
  const view = viewOf(padded);
  return new Int32Array(padded.length >> 2).map((_, i) => view.getInt32(4 * i));
}

function keepAnchored(text: TextWords, needle: Needle, place: Place, mask: Mask): number {
  const { starts } = text;
  const { words, length } = mask;
  const size = needle.bytes.length;
  // Bytes past the needle are folded to all ones, which match.
  const wanted = wordsOf(needle.bytes, 0xff);
  const folds = wordsOf(needle.folds, 0xff);
  const isAtEnd = place === "endsWith";
  const spareBits = place === "equals" ? -1 : 1 << 31;
  // The word that ruled out the last candidate is tried first, so one that tells rows apart stays.
  let probe = wanted.length - 1;
  let count = 0;
  for (let w = 0; w < wordsFor(length); w++) {
    if (words[w] === 0) continue;
    const first = w << 5;
    let fitting = 0;
    for (let row = Math.min(first + 32, length), end = starts[row] | 0; row > first;) {
      const start = starts[--row] | 0;
      const misfit = end - start - size & spareBits;
      fitting = fitting << 1 | ~(misfit | -misfit) >>> 31;
      end = start;
    }
    let kept = 0;
    for (let rest = words[w] & fitting; rest !== 0; rest &= rest - 1) {
      const row = first + lowestBit(rest);
      const at = isAtEnd ? starts[row + 1] - size : starts[row];
      if ((text.wordAt(at + 4 * probe) | folds[probe]) !== wanted[probe]) continue;
      let i = 0;
      while (i < wanted.length && (text.wordAt(at + 4 * i) | folds[i]) === wanted[i]) i++;
      if (i < wanted.length) {
        probe = i;
        continue;
      }
      kept |= rest & -rest;
      count++;
    }
    words[w] = kept;
  }
  return count;
}
