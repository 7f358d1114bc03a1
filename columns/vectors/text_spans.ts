// Testing text against ranges and lists.
import { lowestBit, wordsFor } from "../../internal/bitfield.ts";
import type { Mask } from "../../internal/mask.ts";
import { preparedFor, type Test } from "../../internal/spans.ts";
import { textVector } from "./text_encode.ts";
import { keepMatching, needleOf } from "./text_search.ts";
import { orderKey, type Stem, TextWords } from "./text_words.ts";

const ABOVE_ALL_KEYS = 2 ** 30;
/** With this many slots for each listed value, most other strings find theirs empty. */
const SLOTS_PER_VALUE = 64;
const EMPTY = 0;
const SHARED = -1;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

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
  const isList = preparedFor(
    test,
    "is a list",
    () => edges.every((edge, i) => i & 1 || edges[i + 1] === `${edge}\0`),
  );
  if (isList && edges.length === 2 && edges[0] !== "") {
    return keepMatching(
      text,
      preparedFor(test, "needle", () => needleOf(edges[0])),
      "equals",
      mask,
    );
  }
  const spans = new Edges(
    preparedFor(test, "text", () => new TextWords(textVector(edges))),
    text,
    stem,
  );
  if (edges.length <= 2) mask.count = keepInRange(spans, mask);
  else if (isList) mask.count = keepListed(spans, mask);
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

/** A hash of the size and three words of a string, which costs the same however long that is. */
function fingerprint(text: TextWords, i: number, stemSize: number): number {
  const start = text.starts[i] | 0;
  const end = text.starts[i + 1] | 0;
  const last = end - 4;
  if (last < start) return Math.imul(text.wordBefore(start, end) + end - start, GOLDEN_RATIO);
  const first = Math.min(start + stemSize, last);
  const { view } = text;
  let hash = Math.imul(view.getInt32(first, true) + end - start, GOLDEN_RATIO);
  hash = Math.imul(hash ^ hash >>> 15 ^ view.getInt32((first + last) >>> 1, true), GOLDEN_RATIO);
  return Math.imul(hash ^ hash >>> 15 ^ view.getInt32(last, true), GOLDEN_RATIO);
}

/** For spans of one value each. */
function keepListed(edges: Edges, { words, length }: Mask): number {
  const { own, text, stemSize } = edges;
  const shift = Math.clz32(Math.min(SLOTS_PER_VALUE * edges.keys.length / 2, length));
  /** One more than the edge with this fingerprint, if there is just one. */
  const slots = new Int16Array(1 << 32 - shift);
  for (let edge = 0; edge < edges.keys.length; edge += 2) {
    const slot = fingerprint(own, edge, stemSize) >>> shift;
    slots[slot] = slots[slot] === EMPTY ? edge + 1 : SHARED;
  }
  let count = 0;
  for (let w = 0; w < wordsFor(length); w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const row = (w << 5) + lowestBit(rest);
      const found = slots[fingerprint(text, row, stemSize) >>> shift];
      if (found === EMPTY) continue;
      if (found === SHARED ? !edges.include(row) : own.compare(found - 1, text, row) !== 0) {
        continue;
      }
      kept |= rest & -rest;
      count++;
    }
    words[w] = kept;
  }
  return count;
}
