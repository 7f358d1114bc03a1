import { Dictionary } from "../../columns/storage/dictionary.ts";
import { Frame } from "../../columns/storage/frame.ts";
import type { Selection } from "../../columns/storage/selection.ts";
import { mergeThinSlabs, type Slab } from "../../columns/storage/slab.ts";
import { unexpected } from "../../internal/errors.ts";
import { describeRows } from "./describe.ts";
import type { Edit } from "./edit.ts";

/** Refuses a position that is not a row of the frame. */
export function checkPosition(frame: Frame, row: number): number {
  if (frame.has(row)) return row;
  const place = typeof row === "number" ? row : undefined;
  const expected = frame.length > 0
    ? `a position from 0 to ${frame.length - 1}`
    : "a table with rows";
  unexpected("ROW_OUT_OF_RANGE", expected, row, undefined, place);
}

/** Replaces the rows `[start, end)`. */
export function spliceRows(
  frame: Frame,
  start: number,
  end: number,
  slabs: readonly Slab[],
): Edit | undefined {
  if (start === end && slabs.length === 0) return undefined;
  return {
    frame: frame.splice(start, end, slabs),
    describe(spell) {
      const inserted = new Frame(frame.header, slabs);
      return {
        op: "splice",
        start,
        deleteCount: end - start,
        insertCount: inserted.length,
        values: spell(inserted),
      };
    },
  };
}

export function appendRows(frame: Frame, slabs: readonly Slab[]): Edit | undefined {
  return spliceRows(frame, frame.length, frame.length, slabs);
}

export function deleteRows(frame: Frame, selection: Selection): Edit | undefined {
  if (selection.length === 0) return undefined;
  const slabs = frame.slabs.slice();
  for (const [slab, offsets] of selection) {
    const { length, segments } = slabs[slab];
    slabs[slab] = {
      length: length - offsets.length,
      segments: length > offsets.length ? segments.map((segment) => segment.without(offsets)) : [],
    };
  }
  return {
    frame: new Frame(frame.header, mergeThinSlabs(slabs.filter((slab) => slab.length > 0))),
    keepsKeysApart: true,
    describe: () => ({ op: "delete", rows: describeRows(frame, selection) }),
  };
}

/** The same columns with no rows, and nothing left in the dictionaries. */
export function emptied(frame: Frame): Frame {
  return new Frame(frame.header.withDictionaries(() => new Dictionary()));
}

export function clearRows(frame: Frame): Edit | undefined {
  return frame.length > 0
    ? { frame: emptied(frame), describe: () => ({ op: "clear" }) }
    : undefined;
}
