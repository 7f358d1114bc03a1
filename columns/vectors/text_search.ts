// Looking for one string at the start or the end of others, or anywhere in them.
import { setBit } from "../../internal/bitfield.ts";
import { textKernels } from "../../internal/kernels/text/active.ts";
import type { Needle } from "../../internal/kernels/text/kernels.ts";
import { type Mask, withAllRows } from "../../internal/mask.ts";
import type { TextSearch } from "../../internal/text.ts";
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
  if (place === "contains") textKernels().keepContaining(mask, text.bytes, text.starts, needle);
  else keepAnchored(text, needle, place, mask);
}

/** `bytes` as words, the last of them filled up with ones, which match any byte once folded. */
function wordsOf(bytes: Uint8Array): Int32Array {
  const words = new Int32Array(bytes.length + 3 >> 2).fill(-1);
  for (let i = 0; i < bytes.length; i++) words[i >> 2] ^= (~bytes[i] & 0xff) << 24 - 8 * (i & 3);
  return words;
}

function keepAnchored(text: TextWords, needle: Needle, place: Place, mask: Mask): void {
  const { starts, view } = text;
  const size = needle.bytes.length;
  const wanted = wordsOf(needle.bytes);
  const folds = wordsOf(needle.folds);
  const next = Number(place === "endsWith");
  const mostBytes = place === "equals" ? size : Infinity;
  const lastWord = text.bytes.length - 4;
  // In a flat loop over the rows, the processor waits for the bytes of several at once.
  const rows = mask.offsets();
  const count = rows.length;
  mask.clear();
  // The word that ruled out the last candidate is tried first, so one that tells rows apart stays.
  let probe = wanted.length - 1;
  for (let r = 0; r < count; r++) {
    const shift = 4 * probe - next * size;
    const word = wanted[probe];
    const fold = folds[probe];
    for (; r < count; r++) {
      const at = starts[rows[r] + next] + shift | 0;
      if (at < 0 || at > lastWord || (view.getInt32(at) | fold) === word) break;
    }
    if (r === count) break;
    const row = rows[r];
    const bytes = starts[row + 1] - starts[row];
    if (bytes < size || bytes > mostBytes) continue;
    const at = starts[row + next] - next * size | 0;
    let i = 0;
    while (i < wanted.length && (text.wordAt(at + 4 * i) | folds[i]) === wanted[i]) i++;
    if (i < wanted.length) {
      probe = i;
      continue;
    }
    setBit(mask.words, row);
    mask.count++;
  }
}
