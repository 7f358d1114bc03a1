// The first rows of each group.
import type { Frame } from "../../columns/storage/frame.ts";
import { expectQuery } from "../../internal/errors.ts";
import { pickInto } from "../../internal/pick.ts";
import { withScratch } from "../../internal/scratch.ts";
import { isCount } from "../../internal/shapes.ts";
import type { Execution } from "../plan/execution.ts";
import { isPaged } from "../plan/request.ts";
import { sortRows } from "../sort/sort.ts";
import { contenders } from "./contenders.ts";
import { firstRows, keyColumns, partitionOf } from "./partition.ts";
import { rowsAt } from "./rows.ts";

/** A frame of the first `count` rows of each group, in the query's order. */
export function head(execution: Execution, names: readonly string[], count: number): Frame {
  expectQuery(isCount(count) || count === Infinity, "0 or more rows for head", count);
  const { frame } = execution;
  const keys = keyColumns(frame.header, names, "head");
  const ids = candidates(execution, keys, count);
  return withScratch((scratch) => {
    const kept = firstRows(partitionOf(rowsAt(frame, keys, ids), scratch), count, scratch);
    pickInto(ids, kept, kept);
    return rowsAt(frame, execution.shown, kept).detach();
  });
}

/** The rows of the result in its order, less some that come too late in their group. */
function candidates(execution: Execution, keys: readonly number[], count: number): Uint32Array {
  const { frame, request } = execution;
  if (!execution.isSorted || isPaged(request)) return execution.ids();
  const matches = execution.source.readOnly(() => execution.scanUnsorted().toSelection());
  const selection = contenders(frame, matches, keys, request.criteria, count);
  return execution.source.readOnly(() => sortRows(frame, selection, request.criteria));
}
