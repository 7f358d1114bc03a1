import { fail, show } from "../../internal/errors.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";
import { type KeyIndex, keyIndex } from "./key_index.ts";

/** The key indexes of one table, by column position. Each is built when it is first needed. */
export type Keys = (KeyIndex | undefined)[];

function indexFor(keys: Keys, frame: Frame, column: number): KeyIndex {
  if (!keys[column]?.follow(frame)) (keys[column] = keyIndex(column, frame.length)).follow(frame);
  return keys[column]!;
}

/** The row with this key, or -1, in a frame that has passed {@linkcode checkKeys}. */
export function rowWithKey(keys: Keys, frame: Frame, column: number, key: Scalar): number {
  const find = indexFor(keys, frame, column).find;
  const dictionary = frame.header.fields[column].dictionary;
  return dictionary
    ? Math.max(-1, ...dictionary.codesOf(key).map((code) => find(code)))
    : find(key);
}

/** Refuses a frame in which two rows share a key. */
export function checkKeys(keys: Keys, frame: Frame): void {
  for (const column of frame.header.keys) {
    const field = frame.header.fields[column];
    const { find, clashes } = indexFor(keys, frame, column);
    const [key] = clashes();
    // A dictionary gives 0 and -0 a code each, but they are one key.
    const rows = key === undefined
      ? field.dictionary?.codesOf(0).map((code) => find(code))
      : [find(key), find(key, find(key))];
    const [first, row] = rows?.sort((a, b) => a - b) ?? [];
    if (first >= 0 && row >= 0) {
      const found = show(frame.value(column, row));
      fail(
        "DUPLICATE_KEY",
        `expected each key once, found ${found} here and in row ${first}`,
        field.name,
        row,
      );
    }
  }
}
