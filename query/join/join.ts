import { segmentOfValues } from "../../columns/ingest/values.ts";
import { gather } from "../../columns/read/gather.ts";
import { NO_ROW } from "../../columns/read/route.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { cellsPerRow, Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import { Block } from "../../columns/storage/block.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { packRows } from "../../columns/storage/selection.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { listOf } from "../../internal/scalars.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { WORKSPACE_BYTES_PER_ROW } from "../aggregate/states.ts";
import type { Execution } from "../plan/execution.ts";
import { leftOutputs, type Output, rightOutputs } from "./columns.ts";
import { keyFrame } from "./keys.ts";
import { loneRightRows, type Matches, matchRows } from "./match.ts";
import { checkJoin } from "./options.ts";

/** The rows of one side, and the columns that it gives to the result. */
interface Side {
  readonly frame: Frame;
  readonly outputs: readonly Output[];
}

const shownBy = ({ frame, shown }: Execution) => shown.map((column) => frame.header.fields[column]);

function sideOf(execution: Execution, outputs: readonly Output[], keys: readonly Field[]): Side {
  const names = [...outputs.map(({ source }) => source), ...keys].map(({ name }) => name);
  return { frame: execution.toFrame(execution.frame.header.positions(names)), outputs };
}

export function join(leftRows: Execution, rightRows: Execution, opts: unknown): Frame {
  const plan = checkJoin(leftRows.frame.header, rightRows.frame.header, opts);
  const leftColumns = leftOutputs(shownBy(leftRows), plan);
  const rightColumns = rightOutputs(shownBy(rightRows), plan, leftColumns);
  const header = new Header([...leftColumns, ...rightColumns].map(({ field }) => field));
  const left = sideOf(leftRows, leftColumns, plan.keys.map((key) => key.left));
  const right = sideOf(rightRows, rightColumns, plan.keys.map((key) => key.right));
  const keys = keyFrame(left.frame, right.frame, plan.keys);
  const admit = (rows: number) => plan.budget.spend(rows * cellsPerRow(header));

  return withWorkspace(keys.length * WORKSPACE_BYTES_PER_ROW, (workspace) => {
    const matches = matchRows(workspace, keys, right.frame.length, plan, admit);
    const lone = plan.keepsLoneRight
      ? loneRightRows(matches.right, right.frame.length)
      : new Uint32Array(0);
    admit(lone.length);
    return new Frame(header, [
      ...beside(leftRowsOf(left, matches.left), right, matches.right),
      ...beside(keysOfLoneRows(left, right.frame, lone), right, lone),
    ]);
  });
}

function leftRowsOf(left: Side, rows: Matches["left"]): Frame {
  if (rows instanceof Uint32Array) return rowsOf(left, rows);
  const sources = sourcesOf(left);
  return asOutputs(left, packRows(sources, rows, sources.header.all));
}

/** The columns of the outputs come first. */
function sourcesOf({ frame, outputs }: Side): Frame {
  return frame.project([...outputs.keys()]);
}

/** A side's output columns, with the rows at `ids`. */
function rowsOf(side: Side, ids: Uint32Array, cuts?: readonly number[]): Frame {
  for (const { source } of side.outputs) {
    const lacksNulls = source.layout.shape === "vector" && ids.includes(NO_ROW);
    checkSupported(!lacksNulls, source, "a null, which this join gives to unmatched rows,");
  }
  return asOutputs(side, gather(sourcesOf(side), ids, cuts));
}

function asOutputs({ outputs }: Side, rows: Frame): Frame {
  return rows.withSegments(
    rows.header,
    ({ segments }) => segments.map((segment, i) => storedAs(outputs[i], segment)),
  );
}

/** A key that took a wider type keeps its blocks, but edits must store it by that type. */
function storedAs({ source, field }: Output, segment: Segment): Segment {
  if (field.spec.type === source.spec.type) return segment;
  const { length, data, nulls } = segment.block;
  return Segment.of(new Block(field.layout, length, data, nulls));
}

/** The left columns of right rows without a match: their keys, and otherwise nulls. */
function keysOfLoneRows(left: Side, right: Frame, ids: Uint32Array): Frame {
  const nulls = rowsOf(left, new Uint32Array(ids.length).fill(NO_ROW));
  let start = 0;
  return nulls.withSegments(nulls.header, ({ length, segments }) => {
    const rows = ids.subarray(start, start + length);
    start += length;
    return left.outputs.map(({ field, fallback }, i) =>
      fallback ? copiedKeys(bare(field), right, fallback.name, rows) : segments[i]
    );
  });
}

function copiedKeys(field: Field, right: Frame, name: string, ids: Uint32Array): Segment {
  const column = right.header.position(name);
  const source = bare(right.header.fields[column]);
  const values = listOf(ids.length, (i) => {
    const value = source.read(right.get(column, ids[i]));
    const cell = field.seek(value);
    // A value that does not fit is left for the column to refuse.
    return cell === undefined ? value : field.toValue(cell);
  });
  return segmentOfValues(field, values, 0, values.length, 0);
}

/** The slabs of `left`, with the right side's rows at `ids` in further columns. */
function beside(left: Frame, right: Side, ids: Uint32Array): Slab[] {
  const added = rowsOf(right, ids, left.starts).slabs;
  return left.slabs.map(({ length, segments }, i) => ({
    length,
    segments: [...segments, ...added[i].segments],
  }));
}
