import { fail, show } from "../../internal/errors.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import type { Frame } from "../storage/frame.ts";
import { KeyIndex } from "./key_index.ts";

/** The key indexes of one table, by column position. Each is built when it is first needed. */
export type Keys = (KeyIndex | undefined)[];

/** Once less than this share of an index's rows is left, building anew is worth the memory. */
const MIN_SHARE_LEFT = 0.75;

function indexFor(keys: Keys, frame: Frame, column: number): KeyIndex {
  let index = keys[column];
  if (!index || index.hasGivenUp) {
    index = new KeyIndex(column);
    keys[column] = index;
  }
  index.follow(frame);
  return index;
}

/** Drops the indexes that would keep many deleted or undone rows alive. */
export function releaseKeys(keys: Keys, frame: Frame): void {
  for (const column of frame.header.keys) {
    const index = keys[column];
    if (index && (index.hasGivenUp || frame.length < index.peakRows * MIN_SHARE_LEFT)) {
      keys[column] = undefined;
    }
  }
}

/** The row with this key, or -1, in a frame that has passed {@linkcode checkKeys}. */
export function rowWithKey(keys: Keys, frame: Frame, column: number, key: Scalar): number {
  const index = indexFor(keys, frame, column);
  const { dictionary } = frame.header.fields[column];
  if (!dictionary) return index.find(key);
  for (const code of dictionary.codesOf(key)) {
    const row = index.find(code);
    if (row >= 0) return row;
  }
  return -1;
}

/** Two rows with the same key, or else fewer. */
function clashingRows(index: KeyIndex, dictionary: Dictionary | undefined): number[] {
  const [key] = index.clashes();
  if (key !== undefined) {
    const row = index.find(key);
    return [row, index.find(key, row)];
  }
  // A dictionary gives 0 and -0 a code each, but they are one key.
  return dictionary?.codesOf(0).map((code) => index.find(code)).filter((row) => row >= 0) ?? [];
}

/** Refuses a frame in which two rows share a key. */
export function checkKeys(keys: Keys, frame: Frame): void {
  for (const column of frame.header.keys) {
    const { name, dictionary } = frame.header.fields[column];
    const rows = clashingRows(indexFor(keys, frame, column), dictionary);
    if (rows.length < 2) continue;
    const row = Math.max(...rows);
    const found = `${show(frame.value(column, row))} here and in row ${Math.min(...rows)}`;
    fail("DUPLICATE_KEY", `expected each key once, found ${found}`, name, row);
  }
}
