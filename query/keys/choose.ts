// Choosing how to number the keys of a frame.
import type { Frame } from "../../columns/storage/frame.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { cellTable } from "./cell_table.ts";
import { codersOf, CONSTANT } from "./coders.ts";
import { directNumbering } from "./direct.ts";
import type { Coder, Numbering } from "./numbering.ts";
import { pack, productOf } from "./pack.ts";
import { shortTextCoder } from "./short_text.ts";
import { TextTable } from "./text_table.ts";
import { MAX_CODES_PER_KEY, WordTable } from "./word_table.ts";

/** Slots that may stay unused whatever the number of rows, and at most. */
const FEW_SLOTS = 2 ** 12;
const MANY_SLOTS = 2 ** 18;

/** A slot that holds no state costs one bit, so there may be this many for each row. */
const STATELESS_SLOTS_PER_ROW = 16;
const MAX_STATELESS_SLOTS = 2 ** 28;

/** Numbers the groups of `columns`. Batches must have their tuple columns unnested. */
export function numberingOf(
  workspace: Workspace,
  frame: Frame,
  columns: readonly number[],
): Numbering {
  const parts = columns.map((column) => partOf(workspace, frame, column));
  const maxDirect = Math.min(Math.max(frame.length / 4, FEW_SLOTS), MANY_SLOTS);
  return combine(workspace, parts, maxRowsOf(frame, columns), maxDirect);
}

/** Finds the first row of each value of `column` in each of the `groups`, which are by `keys`. */
export function numberingWithin(
  workspace: Workspace,
  frame: Frame,
  column: number,
  groups: Numbering,
  keys: readonly number[],
): Numbering {
  const parts = [partOf(workspace, frame, column)];
  if (groups.limit > 1) {
    parts.push([{
      width: 1,
      range: groups.limit,
      wordsOf: (batch) => batch.slots!,
    }]);
  }
  const values = maxRowsOf(frame, [column]);
  const maxDirect = Math.min(values * STATELESS_SLOTS_PER_ROW + FEW_SLOTS, MAX_STATELESS_SLOTS);
  // A row may be in many groups, if they are by a tuple.
  const hasTuples = keys.some((key) => frame.header.fields[key].isTuple);
  return combine(workspace, parts, hasTuples ? values * groups.limit : values, maxDirect);
}

/** A column's coders, or the table that must number its values first. */
type Part = Coder[] | Numbering;

function partOf(workspace: Workspace, frame: Frame, column: number): Part {
  const field = frame.header.fields[column];
  const rows = maxRowsOf(frame, [column]);
  if (field.kind.canonical || !(field.isSingle || field.isTuple)) {
    return cellTable(field, column, rows);
  }
  const blocks = frame.blocks(column);
  if (typeof field.layout.storage.blank !== "string") return codersOf(field, column, blocks);
  const coder = shortTextCoder(workspace, column, blocks);
  return coder ? new WordTable(workspace, coder, rows) : new TextTable(workspace, column, rows);
}

function combine(workspace: Workspace, parts: Part[], rows: number, maxDirect: number): Numbering {
  if (parts.length === 1 && !Array.isArray(parts[0])) return parts[0];
  let coders = parts.flatMap((part) => Array.isArray(part) ? part : coderOf(part));
  const wide = worthNumbering(coders, rows, maxDirect);
  if (wide) {
    const others = coders.filter((coder) => coder !== wide);
    coders = [coderOf(new WordTable(workspace, wide, rows)), ...others];
  }
  const packed = pack(workspace, coders.length > 0 ? coders : [CONSTANT]);
  return packed.range <= maxDirect
    ? directNumbering(workspace, packed)
    : new WordTable(workspace, packed, rows);
}

/** A coder whose values, once numbered, would spare the whole key a hash table. */
function worthNumbering(coders: Coder[], rows: number, maxDirect: number): Coder | undefined {
  if (coders.length < 2 || productOf(coders) <= maxDirect) return undefined;
  return coders.find((wide) => {
    const range = rows * productOf(coders.filter((coder) => coder !== wide));
    return range <= maxDirect || (wide.width > 1 && range <= rows * MAX_CODES_PER_KEY);
  });
}

function coderOf(table: Numbering): Coder {
  return { width: 1, range: table.limit, table, wordsOf: (batch) => table.number(batch).slots };
}

/** A bound on the rows that unnesting the tuples among `columns` gives. */
function maxRowsOf(frame: Frame, columns: readonly number[]): number {
  return columns.filter((column) => frame.header.fields[column].isTuple).reduce(
    (rows, column, i) =>
      (i > 0 ? rows : 1) * sumOf(frame.blocks(column), (block) => block.length + block.data.length),
    Math.max(frame.length, 1),
  );
}
