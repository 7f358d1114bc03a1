// All rows, each with what its group says about it.
import type { Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { expectQuery, reportingAs, unexpected } from "../../internal/errors.ts";
import { withScratch } from "../../internal/scratch.ts";
import { isCount, isRecord } from "../../internal/shapes.ts";
import type { Execution } from "../plan/execution.ts";
import type { Rows, WindowFunction } from "./function.ts";
import { keyColumns, partitionOf, sizesOf } from "./partition.ts";
import { place, tiesOf } from "./ranks.ts";
import { rowsAt, withColumns } from "./rows.ts";
import { shift } from "./shift.ts";
import { rolling } from "./sums.ts";

const FORMS = 'a window function: "rowNumber", "rank", [lag|lead, column, n?], ' +
  "[cumsum, column] or [rollingSum|rollingAvg, column, rows]";

/** The function that a user asked for under the name `result`. */
function functionOf(header: Header, given: unknown, result: string): WindowFunction {
  if (given === "rowNumber" || given === "rank") return place(result, given === "rank");
  const [operation, name, size] = Array.isArray(given) && given.length <= 3 ? given : [];
  if (operation === "lag" || operation === "lead") {
    const distance = size === undefined ? 1 : size;
    expectQuery(isCount(distance), `0 or more rows for ${operation}`, size, result);
    return shift(result, header.field(name), operation === "lag" ? -distance : distance);
  }
  const isRolling = operation === "rollingSum" || operation === "rollingAvg";
  if (isRolling) {
    expectQuery(isCount(size) && size > 0, `1 or more rows for ${operation}`, size, result);
  } else if (operation !== "cumsum" || size !== undefined) {
    unexpected("INVALID_QUERY", FORMS, given, result);
  }
  const input = header.field(name);
  checkSupported(input.isSingle && input.kind.sum, input, operation);
  return rolling(result, input, size ?? Infinity, operation === "rollingAvg");
}

/** A frame of all rows in the query's order, with a further column for each function. */
export function windowed(execution: Execution, names: readonly string[], wanted: unknown): Frame {
  expectQuery(isRecord(wanted), "an object of window functions", wanted);
  const { frame: source, request: { criteria } } = execution;
  const { header } = source;
  keyColumns(header, names, "window");
  const shown = execution.shown.map((column) => header.fields[column].name);
  const functions = Object.entries(wanted).map(([name, given]) => {
    expectQuery(!shown.includes(name), "a name for window that no column has", name, name);
    return reportingAs("INVALID_QUERY", () => functionOf(header, given, name), "UNKNOWN_COLUMN");
  });

  const inputs = functions.flatMap(({ inputs }) => inputs);
  const columns = header.positions([...shown, ...names, ...inputs]);
  const ids = execution.isSorted ? execution.ids() : undefined;
  const read = ids && execution.rowsToRead(columns, ids);
  const frame = read ? rowsAt(read[0], columns, read[1]) : execution.toFrame(columns);
  const only = (names: readonly string[]) => frame.project(frame.header.positions(names));
  const ties = () =>
    ids
      ? execution.source.readOnly(() => tiesOf(source, ids, criteria))
      : new Uint8Array(frame.length).fill(1);

  return withScratch((scratch) => {
    const partition = partitionOf(only(names), scratch);
    const rows: Rows = { ...partition, frame, scratch, sizes: sizesOf(partition), ties };
    const added = functions.map(({ field, run }) => ({ field, segments: run(rows) }));
    return withColumns(only(shown), added);
  });
}
