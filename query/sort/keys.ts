// From columns to the keys that sort them.
import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { NumberVector } from "../../columns/vectors/vector.ts";
import { lowestBit } from "../../internal/bitfield.ts";
import type { Scratch } from "../../internal/scratch.ts";
import { listKey, textListKey } from "./bytes.ts";
import type { Ordering } from "./criteria.ts";
import type { Key } from "./radix.ts";
import { codeRanks, scalarKeys, textRanks } from "./ranks.ts";
import { packed, reverseWords, type WordKey, wordKey } from "./words.ts";

/** The keys of the one column of `frame`, most significant first. */
export function columnKeys(frame: Frame, ordering: Ordering, scratch: Scratch): Key[] {
  const blocks = frame.blocks(0);
  let keys = ascendingKeys(frame.header.fields[0], blocks, ordering.collator, scratch);
  if (ordering.descending) keys = keys.map(reversed);
  if (!blocks.some(({ nulls }) => nulls)) return keys;

  const { nullsFirst } = ordering;
  const sides = scratch.take(Int32Array, frame.length).fill(Number(nullsFirst));
  blocks.forEach(({ nulls }, slab) =>
    nulls?.forEach((word, i) => {
      for (; word !== 0; word &= word - 1) {
        const row = frame.starts[slab] + 32 * i + lowestBit(word);
        sides[row] ^= 1;
        for (const key of keys) blankOut(key, row);
      }
    })
  );
  return [wordKey(sides, 1), ...keys];
}

function ascendingKeys(
  { dictionary, isSingle, layout }: Field,
  blocks: readonly Block[],
  collator: Intl.Collator | undefined,
  scratch: Scratch,
): Key[] {
  const vectors = blocks.map(({ data }) => data.vector());
  if (!dictionary && !collator && !isSingle && layout.storage.blank === "") {
    return [textListKey(blocks, vectors, scratch)];
  }
  const keys = dictionary
    ? [codeRanks(vectors as NumberVector[], dictionary, collator, scratch)]
    : collator
    ? [textRanks(vectors, collator, scratch)]
    : scalarKeys(vectors, scratch);
  return isSingle ? keys : [listKey(blocks, keys as WordKey[], scratch)];
}

function reversed(key: Key): Key {
  if (key.form === "bytes") return { ...key, descending: true };
  reverseWords(key);
  return key;
}

/** Nulls must tie, whatever fills their rows. */
function blankOut(key: Key, row: number): void {
  if (key.form === "words") key.words[row] = 0;
  else key.spans[2 * row + 1] = 0;
}

/** The same order in fewer keys: narrow neighbours share a word. */
export function packKeys(keys: readonly Key[]): Key[] {
  const fewer: Key[] = [];
  for (const key of keys) {
    const last = fewer.at(-1);
    if (last?.form === "words" && key.form === "words" && last.bits + key.bits < 32) {
      fewer[fewer.length - 1] = packed(last, key);
    } else {
      fewer.push(key);
    }
  }
  return fewer;
}
