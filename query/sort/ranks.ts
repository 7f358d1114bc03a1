// Keys that stand for values by their rank: for codes and collated text.
import { vectorOf } from "../../columns/encodings/values.ts";
import type { Dictionary } from "../../columns/storage/dictionary.ts";
import { stringAt } from "../../columns/vectors/text_decode.ts";
import {
  lengthOf,
  type NumberVector,
  type TextVector,
  type Vector,
} from "../../columns/vectors/vector.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { pickInto } from "../../internal/pick.ts";
import { listOf, type Scalar, sumOf } from "../../internal/scalars.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { specialised } from "../../internal/specialise.ts";
import { textKey } from "./bytes.ts";
import { type Key, RadixSort } from "./radix.ts";
import { bitsFor, numberKeys, type WordKey, wordKey } from "./words.ts";

/** The keys of scalars in their own order. */
export function scalarKeys(vectors: readonly Vector[], scratch: Scratch): Key[] {
  return vectors.some(({ form }) => form === "text")
    ? [textKey(vectors.filter(({ form }) => form === "text") as TextVector[], scratch)]
    : numberKeys(vectors as NumberVector[], scratch);
}

/** Writes the rank of each row among the distinct ones, and gives the greatest. */
export function rankKeys(keys: Key[], ranks: Int32Array, scratch: Scratch): number {
  const { length } = ranks;
  const ties = scratch.take(Uint8Array, length).fill(0);
  const order = new RadixSort(keys, length, scratch).run(length, ties);
  let last = -1;
  for (let i = 0; i < length; i++) {
    last += 1 - ties[i];
    ranks[order[i]] = last;
  }
  return Math.max(last, 0);
}

/** The same for scalars in their own order. */
function rank(vectors: readonly Vector[], ranks: Int32Array): number {
  return withScratch((scratch) => rankKeys(scalarKeys(vectors, scratch), ranks, scratch));
}

/** {@linkcode rank} in the order of a collator. */
function collate(
  strings: readonly string[],
  { compare }: Intl.Collator,
  ranks: Int32Array,
): number {
  const order = listOf(strings.length, (i) => i).sort((a, b) => compare(strings[a], strings[b]));
  let last = 0;
  order.forEach((position, i) => {
    if (i > 0 && compare(strings[order[i - 1]], strings[position]) !== 0) last++;
    ranks[position] = last;
  });
  return last;
}

/** Replaces each of `words` with its rank, given the distinct values that they point to. */
function rankThrough(words: Int32Array, values: Scalar[], collator?: Intl.Collator): WordKey {
  const ranks = new Int32Array(values.length);
  // Long text is slow to encode in one piece.
  const pageAt = (i: number) => vectorOf(values.slice(i * MAX_SLAB_ROWS, (i + 1) * MAX_SLAB_ROWS));
  const last = collator
    ? collate(values as string[], collator, ranks)
    : rank(listOf(Math.ceil(values.length / MAX_SLAB_ROWS), pageAt), ranks);
  pickInto(ranks, words, words);
  return wordKey(words, bitsFor(last));
}

export function textRanks(
  vectors: readonly Vector[],
  collator: Intl.Collator,
  scratch: Scratch,
): WordKey {
  const words = scratch.take(Int32Array, sumOf(vectors, lengthOf));
  const distinct = new Array<string>(rank(vectors, words) + 1);
  let at = 0;
  for (const vector of vectors) {
    for (let i = 0, length = lengthOf(vector); i < length; i++) {
      distinct[words[at++]] ??= stringAt(vector as TextVector, i);
    }
  }
  return rankThrough(words, distinct, collator);
}

/** Numbers codes from 0 as they come. `seen` has each one's number plus 1, and `used` lists them. */
function renumber(
  { items, base, step }: NumberVector,
  seen: Int32Array,
  used: number[],
  words: Int32Array,
  at: number,
): void {
  for (let i = 0; i < items.length; i++) {
    const code = base + step * items[i];
    if (seen[code] === 0) seen[code] = used.push(code);
    // A filler that is no code gets 0.
    words[at + i] = seen[code] - 1;
  }
}

/** Only the entries that are used get ranked. */
export function codeRanks(
  vectors: readonly NumberVector[],
  dictionary: Dictionary,
  collator: Intl.Collator | undefined,
  scratch: Scratch,
): WordKey {
  const words = scratch.take(Int32Array, sumOf(vectors, lengthOf));
  const seen = scratch.take(Int32Array, dictionary.size).fill(0);
  const used: number[] = [];
  let at = 0;
  for (const vector of vectors) {
    specialised(renumber, vector.items)(vector, seen, used, words, at);
    at += vector.items.length;
  }
  return rankThrough(words, used.map((code) => dictionary.at(code)), collator);
}
