import type { Frame } from "../../columns/storage/frame.ts";
import { recode } from "../../columns/storage/recode.ts";
import { tuning } from "../../internal/limits.ts";
import type { Edit } from "./edit.ts";

/** A sweep reads the whole column, so it waits for one new entry in this many rows. */
const ROWS_PER_ENTRY = 256;
const GROWTH = 1.5;
/** Recoding rewrites the column, so at most this share of the entries may stay. */
const MAX_KEPT = 0.75;

/** Drops unused entries once a dictionary has grown, or the table has shrunk, enough to pay for it. */
export function sweepDictionaries(frame: Frame): Frame {
  const length = frame.length;
  frame.header.fields.forEach((field, column) => {
    if (!field.dictionary || field.dictionary.size <= tuning.dictionarySlack) return;
    const { size, lastSweep } = field.dictionary;
    if (size <= lastSweep[0] * GROWTH + length / ROWS_PER_ENTRY && 2 * length >= lastSweep[1]) {
      return;
    }
    frame = recode(frame, column, (used) => used.length <= size * MAX_KEPT ? used : undefined);
    const swept = frame.header.fields[column].dictionary!;
    swept.lastSweep = [swept.size, length];
  });
  return frame;
}

export function reindex(before: Frame): Edit | undefined {
  const frame = before.header.all.reduce(
    (frame, column) =>
      recode(frame, column, (used, counts) => used.sort((a, b) => counts[b] - counts[a])),
    before,
  );
  return frame === before
    ? undefined
    : { frame, describe: () => ({ op: "reindex" }), keepsKeysApart: true };
}
