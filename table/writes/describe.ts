// The lists in a change, within what JSON data can hold.
import { cellsPerRow } from "../../columns/schema/header.ts";
import { valuesToJSON } from "../../columns/schema/wire.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { countOf, idsOf, type Selection } from "../../columns/storage/selection.ts";
import type { Change } from "../changes/commit.ts";
import { checkListLength, checkValueCount, plainList } from "../snapshot/limits.ts";
import type { Edit, Speller } from "./edit.ts";

export function describeInto(changes: Change[], edit: Edit, spell: Speller): void {
  for (const change of [edit.describe(spell)].flat()) changes.push(change);
}

export function describeRows(frame: Frame, selection: Selection): number[] {
  checkListLength(countOf(selection));
  return plainList(idsOf(frame, selection));
}

export function describeValues(frame: Frame): Record<string, unknown[]> {
  checkListLength(frame.length);
  checkValueCount(frame.length * cellsPerRow(frame.header));
  return valuesToJSON(frame);
}
