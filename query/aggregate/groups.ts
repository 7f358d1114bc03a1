import { defineField } from "../../columns/define.ts";
import type { Field } from "../../columns/field.ts";
import { Frame } from "../../columns/frame.ts";
import { Header } from "../../columns/header.ts";
import { slabsOfColumns } from "../../columns/ingest/batch.ts";
import { isRecord } from "../../internal/checks.ts";
import { fail, reportingAs, unexpected } from "../../internal/errors.ts";
import type { Run } from "../run.ts";
import { type Aggregate, groupByHashing } from "./grouping.ts";
import { Count, MEASURES, specLike } from "./measures.ts";
import { canTally, groupByTally } from "./tally.ts";

/** The number of groups, and the values of their keys and then of their aggregates, by column. */
function group(
  run: Run,
  keys: readonly Field[],
  aggregates: readonly Aggregate[],
): [number, ArrayLike<unknown>[]] {
  const read = [...keys, ...aggregates.flatMap(({ field }) => field ?? [])];
  const scan = run.scanInOrder(run.frame.header.positions(read.map(({ name }) => name)));
  const groups = canTally(keys, aggregates)
    ? groupByTally(scan, keys[0], aggregates)
    : groupByHashing(scan, keys, aggregates);
  const keyValues = keys.map((field, i) =>
    field.isPlain || field.isTuple
      ? groups.keys[i]
      : groups.keys[i].map((cell) => field.toValue(cell))
  );
  const results = aggregates.map(({ measure }) => measure.result(groups.count));
  return [groups.count, [...keyValues, ...results]];
}

export function countBy(run: Run, name: string): Map<unknown, number> {
  const key = run.frame.header.field(name);
  const [count, [values, counts]] = group(run, [key], [{ measure: new Count() }]);
  const facets = new Map<unknown, number>();
  for (let i = 0; i < count; i++) facets.set(values[i], counts[i] as number);
  return facets;
}

function aggregateOf(frame: Frame, column: string, given: unknown): Aggregate {
  if (given === "count") return { measure: new Count() };
  const [operation, name] = Array.isArray(given) ? given : [];
  const create = MEASURES.get(operation);
  if (!create) {
    const expected = `"count" or [operation, column], with ${[...MEASURES.keys()].join(", ")}`;
    unexpected("INVALID_QUERY", expected, given, { column });
  }
  const field = frame.header.field(name);
  return { measure: create(field, frame), field };
}

/** A frame with a row for each group. */
export function aggregate(run: Run, names: readonly string[], wanted: unknown): Frame {
  if (!isRecord(wanted)) unexpected("INVALID_QUERY", "an object of aggregates", wanted);
  const { header } = run.frame;
  const keys = header.positions(names).map((column) => header.fields[column]);
  const aggregates: Aggregate[] = [];
  const fields = keys.map((field) => defineField(field.name, specLike(field)));
  for (const [column, given] of Object.entries(wanted)) {
    if (names.includes(column)) {
      fail("INVALID_QUERY", "an aggregate cannot have the name of a group key", { column });
    }
    aggregates.push(aggregateOf(run.frame, column, given));
    const { spec } = aggregates.at(-1)!.measure;
    fields.push(reportingAs("INVALID_QUERY", [], () => defineField(column, spec)));
  }
  const [count, columns] = group(run, keys, aggregates);
  return new Frame(new Header(fields), slabsOfColumns(fields, columns, count));
}
