// Which rows of the two sides go together.
import { NO_ROW } from "../../columns/read/route.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Chosen, Selection } from "../../columns/storage/selection.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { everyOffset } from "../../internal/mask.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { stripOf } from "../batches/batch.ts";
import { nullRowsOf } from "../batches/read.ts";
import { numberingOf } from "../keys/choose.ts";
import type { Mode } from "./options.ts";

const NONE = NO_ROW | 0;

/** The right rows of each key, as chains. */
interface Chains {
  /** For each slot, its first right row. */
  readonly heads: Uint32Array;
  /** Given unless the right keys are unique. For each right row, the next with its key. */
  readonly next?: Uint32Array;
  /** For each right row, how many follow it in its chain. */
  readonly followers?: Uint32Array;
}

/** The rows of the result that have a left row. The arrays belong to the workspace. */
export interface Matches {
  /** The left row of each, or a selection if none comes twice. */
  readonly left: Uint32Array | Selection;
  /** `NO_ROW` where there is no match. */
  readonly right: Uint32Array;
}

/** `keys` has the right rows first. `admit` is told the number of results before they are listed. */
export function matchRows(
  workspace: Workspace,
  keys: Frame,
  rightRows: number,
  mode: Mode,
  admit: (rows: number) => void,
): Matches {
  const { slots, capacity } = slotsOf(workspace, keys, rightRows);
  const chains = chainsOf(workspace, slots.subarray(0, rightRows), capacity);
  const firsts = slots.subarray(rightRows);
  const lone = findFirsts(firsts, chains.heads);
  const { next, followers } = mode.pairs ? chains : { next: undefined, followers: undefined };

  const repeats = followers ? countRepeats(firsts, followers) : 0;
  const kept = (mode.keepsMatched ? firsts.length - lone : 0) + (mode.keepsLoneLeft ? lone : 0);
  admit(kept + repeats);
  if (repeats === 0) {
    const slabs = keys.slabs.filter((_, slab) => keys.starts[slab] >= rightRows);
    const left = kept === firsts.length
      ? slabs.map(({ length }, slab): Chosen => [slab, everyOffset(length)])
      : keepFirsts(firsts, slabs, mode.keepsMatched, workspace.take(Uint16Array, kept + 1));
    return { left, right: firsts.subarray(0, kept) };
  }
  const left = workspace.take(Uint32Array, kept + repeats);
  const right = workspace.take(Uint32Array, kept + repeats);
  listPairs(firsts, next!, mode.keepsLoneLeft, left, right);
  return { left, right };
}

/** Selects the rows with a match, or else those without, and moves their `firsts` to the front. */
function keepFirsts(
  firsts: Uint32Array,
  slabs: readonly Slab[],
  keepsMatched: boolean,
  offsets: Uint16Array,
): Selection {
  const selection: Chosen[] = [];
  let start = 0;
  let kept = 0;
  slabs.forEach(({ length }, slab) => {
    const rows = offsets.subarray(kept);
    const found = compact(firsts.subarray(start, start + length), +keepsMatched, rows);
    if (found > 0) selection.push([slab, rows.subarray(0, found)]);
    firsts.copyWithin(kept, start, start + found);
    start += length;
    kept += found;
  });
  return selection;
}

/** Every row is written, and only some advance, which takes no branch. */
function compact(firsts: Uint32Array, keepsMatched: number, offsets: Uint16Array): number {
  let found = 0;
  for (let offset = 0; offset < firsts.length; offset++) {
    const first = firsts[offset] | 0;
    firsts[found] = first;
    offsets[found] = offset;
    found += +(first === NONE) ^ keepsMatched;
  }
  return found;
}

/** The slot of each row, or `NO_ROW` for a right row with a null, so that null matches nothing. */
function slotsOf(workspace: Workspace, keys: Frame, rightRows: number) {
  const numbering = numberingOf(workspace, keys, keys.header.all);
  const slots = workspace.take(Uint32Array, keys.length);
  keys.slabs.forEach((slab, index) => {
    const start = keys.starts[index];
    const batch = { workspace, slab, start, offsets: undefined, length: slab.length };
    slots.set(numbering.number(batch).slots, start);
    for (const column of start < rightRows ? keys.header.all : []) {
      for (const row of nullRowsOf(workspace, stripOf(batch, column))) slots[start + row] = NO_ROW;
    }
  });
  return { slots, capacity: numbering.capacity };
}

function chainsOf(workspace: Workspace, slots: Uint32Array, capacity: number): Chains {
  const heads = workspace.take(Uint32Array, capacity).fill(NO_ROW);
  let next: Uint32Array | undefined;
  let followers: Uint32Array | undefined;
  for (let row = slots.length - 1; row >= 0; row--) {
    const slot = slots[row];
    if (slot === NO_ROW) continue;
    const later = heads[slot];
    heads[slot] = row;
    if (later === NO_ROW) continue;
    next ??= workspace.take(Uint32Array, slots.length).fill(NO_ROW);
    followers ??= workspace.zeros(Uint32Array, slots.length);
    next[row] = later;
    followers[row] = followers[later] + 1;
  }
  return { heads, next, followers };
}

/** Turns each slot into its first right row, and counts those that have none. */
function findFirsts(slots: Uint32Array, heads: Uint32Array): number {
  let lone = 0;
  for (let row = 0; row < slots.length; row++) {
    const first = heads[slots[row] | 0] | 0;
    slots[row] = first;
    lone += +(first === NONE);
  }
  return lone;
}

function countRepeats(firsts: Uint32Array, followers: Uint32Array): number {
  let repeats = 0;
  for (let row = 0; row < firsts.length; row++) {
    if (firsts[row] !== NO_ROW) repeats += followers[firsts[row]];
  }
  return repeats;
}

function listPairs(
  firsts: Uint32Array,
  next: Uint32Array,
  keepsLoneLeft: boolean,
  left: Uint32Array,
  right: Uint32Array,
): void {
  for (let row = 0, found = 0; row < firsts.length; row++) {
    // As a signed word, which engines keep in a register where the unsigned one becomes a double.
    let match = firsts[row] | 0;
    if (match === NONE && !keepsLoneLeft) continue;
    do {
      left[found] = row;
      right[found++] = match;
      match = match !== NONE ? next[match >>> 0] | 0 : NONE;
    } while (match !== NONE);
  }
}

/** The right rows that are in no pair. */
export function loneRightRows(matched: Uint32Array, rightRows: number): Uint32Array {
  const rows = new Uint32Array(rightRows).map((_, row) => row);
  for (let i = 0; i < matched.length; i++) if (matched[i] !== NO_ROW) rows[matched[i]] = NO_ROW;
  return rows.filter((row) => row !== NO_ROW);
}
