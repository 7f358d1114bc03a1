import type { Frame } from "../../columns/frame.ts";
import { countCodes, recode, usedCodes } from "../../columns/recode.ts";
import { tuning } from "../../internal/limits.ts";
import type { Edit } from "./edit.ts";

/** A sweep reads the whole column, so it waits for one new entry in this many rows. */
const ROWS_PER_ENTRY = 256;
const GROWTH = 1.5;
/** Recoding rewrites the column, so it must free at least this share of the entries. */
const WORTH_FREEING = 0.25;

/** Drops unused entries once a dictionary has grown, or the table has shrunk, enough to pay for it. */
export function sweepDictionaries(frame: Frame): Frame {
  const rows = frame.length;
  frame.header.fields.forEach(({ dictionary }, column) => {
    if (!dictionary || dictionary.size <= tuning.dictionarySlack) return;
    const { size, lastSweep } = dictionary;
    const hasGrown = size > lastSweep.size * GROWTH + rows / ROWS_PER_ENTRY;
    if (!hasGrown && 2 * rows >= lastSweep.rows) return;
    const used = usedCodes(countCodes(frame, column));
    if (size - used.length >= size * WORTH_FREEING) frame = recode(frame, column, used);
    const swept = frame.header.fields[column].dictionary!;
    swept.lastSweep = { size: swept.size, rows };
  });
  return frame;
}

export function reindex(before: Frame): Edit | undefined {
  let frame = before;
  before.header.fields.forEach(({ dictionary }, column) => {
    if (!dictionary) return;
    const counts = countCodes(frame, column);
    frame = recode(frame, column, usedCodes(counts).sort((a, b) => counts[b] - counts[a]));
  });
  if (frame === before) return undefined;
  return { frame, describe: () => ({ op: "reindex" }), keepsKeysApart: true };
}
