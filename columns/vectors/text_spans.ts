// Testing text against spans.
import { lowestBit, wordsFor } from "../../internal/bitfield.ts";
import type { Mask } from "../../internal/mask.ts";
import { bisect } from "../../internal/scalars.ts";
import { preparedFor, type Test } from "../../internal/spans.ts";
import { textVector } from "./text_encode.ts";
import { orderKey, type Stem, TextWords } from "./text_words.ts";

const ABOVE_ALL_KEYS = 2 ** 30;

/** Keeps the rows whose string lies in one of the spans of `test`. */
export function keepInSpans(text: TextWords, stem: Stem, test: Test, mask: Mask): void {
  const count = test.edges!.length;
  const edges = preparedFor(test, "text", () => new TextWords(textVector(test.edges as string[])));
  const liesInSpan = (row: number) => bisect(count, (i) => edges.compare(i, text, row) <= 0) & 1;
  if (count > 2) return mask.keep(liesInSpan);
  const keyOf = (i: number): number => {
    if (i >= count) return ABOVE_ALL_KEYS;
    if (edges.sharedBytes(i, text, stem.row) >= stem.size) return orderKey(edges, i, stem.size);
    return edges.compare(i, text, stem.row) < 0 ? -1 : ABOVE_ALL_KEYS;
  };
  mask.count = keepBetweenKeys(text, stem.size, keyOf(0), keyOf(1), liesInSpan, mask);
}

/** `decide` gives 1 or 0 for a row whose key ties with an edge, or is that of the empty string. */
function keepBetweenKeys(
  text: TextWords,
  stemSize: number,
  from: number,
  until: number,
  decide: (row: number) => number,
  { words, length }: Mask,
): number {
  let count = 0;
  for (let w = 0; w < wordsFor(length); w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const key = orderKey(text, (w << 5) + bit, stemSize);
      const isUnsure = key === from || key === until || key === 0;
      const passes = isUnsure ? decide((w << 5) + bit) : (from - key & key - until) >>> 31;
      kept |= passes << bit;
      count += passes;
    }
    words[w] = kept;
  }
  return count;
}
