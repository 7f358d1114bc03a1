// Testing text against spans.
import { lowestBit, wordsFor } from "../../internal/bitfield.ts";
import type { Mask } from "../../internal/mask.ts";
import { preparedFor, type Test } from "../../internal/spans.ts";
import { textVector } from "./text_encode.ts";
import { orderKey, type Stem, TextWords } from "./text_words.ts";

const ABOVE_ALL_KEYS = 2 ** 30;

/** The edges of a test, as they relate to the strings of one vector. */
class Edges {
  readonly own: TextWords;
  readonly keys: Int32Array;
  readonly text: TextWords;
  readonly stemSize: number;

  constructor(own: TextWords, text: TextWords, stem: Stem) {
    this.own = own;
    this.text = text;
    this.stemSize = stem.size;
    this.keys = new Int32Array(own.starts.length - 1).map((_, i) => {
      if (own.sharedBytes(i, text, stem.row) >= stem.size) return orderKey(own, i, stem.size);
      return own.compare(i, text, stem.row) < 0 ? -1 : ABOVE_ALL_KEYS;
    });
  }

  /** 1 if the string in `row` lies in a span, or else 0. */
  include(row: number): number {
    const { own, keys, text, stemSize } = this;
    const key = orderKey(text, row, stemSize);
    // The empty string lacks the stem, so its key says nothing.
    const isEmpty = text.starts[row] === text.starts[row + 1];
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      const isTie = isEmpty || keys[middle] === key;
      const order = isTie ? own.compare(middle, text, row, stemSize) : keys[middle] - key;
      if (order <= 0) low = middle + 1;
      else high = middle;
    }
    return low & 1;
  }
}

/** Keeps the rows whose string lies in one of the spans of `test`. */
export function keepInSpans(text: TextWords, stem: Stem, test: Test, mask: Mask): void {
  const edges = test.edges as readonly string[];
  const spans = new Edges(
    preparedFor(test, "text", () => new TextWords(textVector(edges))),
    text,
    stem,
  );
  if (edges.length <= 2) mask.count = keepInRange(spans, mask);
  else mask.keep((row) => spans.include(row));
}

function keepInRange(edges: Edges, { words, length }: Mask): number {
  const { text, stemSize } = edges;
  const [from = ABOVE_ALL_KEYS, until = ABOVE_ALL_KEYS] = edges.keys;
  let count = 0;
  for (let w = 0; w < wordsFor(length); w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const key = orderKey(text, (w << 5) + bit, stemSize);
      const isUnsure = key === from || key === until || key === 0;
      const passes = isUnsure ? edges.include((w << 5) + bit) : (from - key & key - until) >>> 31;
      kept |= passes << bit;
      count += passes;
    }
    words[w] = kept;
  }
  return count;
}
