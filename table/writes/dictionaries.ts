import { Header } from "../../columns/schema/header.ts";
import type { Dictionary } from "../../columns/storage/dictionary.ts";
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
  const isDue = (dictionary: Dictionary) => isWorthSweeping(dictionary, frame.length);
  return rewriteDictionaries(frame, isDue, (alone, { size }) => {
    const swept = recode(alone, (used) => used.length <= size * MAX_KEPT ? used : undefined);
    const dictionary = swept.header.fields[0].dictionary!;
    dictionary.lastSweep = [dictionary.size, frame.length];
    return swept;
  });
}

function isWorthSweeping({ size, lastSweep }: Dictionary, rows: number): boolean {
  if (size <= tuning.dictionarySlack) return false;
  const [sizeThen, rowsThen] = lastSweep;
  return size > sizeThen * GROWTH + rows / ROWS_PER_ENTRY || 2 * rows < rowsThen;
}

export function reindex(before: Frame): Edit | undefined {
  const byFrequency = (alone: Frame) =>
    recode(alone, (used, counts) => used.sort((a, b) => counts[b] - counts[a]));
  const frame = rewriteDictionaries(before, () => true, byFrequency);
  if (frame === before) return undefined;
  return { frame, describe: () => ({ op: "reindex" }), keepsKeysApart: true };
}

/**
 * Rewrites each chosen column as a frame of its own, and puts the whole together once: doing that
 * for each would be quadratic in columns. Gives `frame` itself if none changed.
 */
function rewriteDictionaries(
  frame: Frame,
  isChosen: (dictionary: Dictionary) => boolean,
  rewrite: (alone: Frame, dictionary: Dictionary) => Frame,
): Frame {
  const { fields } = frame.header;
  const rewritten: (Frame | undefined)[] = [];
  for (let column = 0; column < fields.length; column++) {
    const { dictionary } = fields[column];
    if (!dictionary || !isChosen(dictionary)) continue;
    const before = frame.project([column]);
    const after = rewrite(before, dictionary);
    if (after !== before) rewritten[column] = after;
  }
  if (rewritten.length === 0) return frame;

  const newFields = fields.map((field, column) => rewritten[column]?.header.fields[0] ?? field);
  const slabs = frame.slabs.map(({ length, segments }, slab) => ({
    length,
    segments: segments.map((old, column) => rewritten[column]?.slabs[slab].segments[0] ?? old),
  }));
  return frame.with(new Header(newFields), slabs);
}
