import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { Header } from "../../columns/schema/header.ts";
import { slabsOfColumns } from "../../columns/ingest/batch.ts";
import { checkLimit, expectQuery, reportingAs } from "../../internal/errors.ts";
import { MAX_MAP_SIZE } from "../../internal/limits.ts";
import { listOf } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import type { Execution } from "../plan/execution.ts";
import type { Scan } from "../plan/scan.ts";
import { type Labelled, levelOf } from "./level.ts";
import { COUNT, type Measure, MEASURES, specLike } from "./measures.ts";
import { groupByTally, type Groups } from "./tally.ts";

function groupByLevels(scan: Scan, keys: readonly Field[], measures: readonly Measure[]): Groups {
  const levels = keys.map((field, i) => levelOf(scan.frame, field, i > 0));
  const accumulators = measures.map((measure) => measure.start(scan.frame));
  let count = 0;
  while (scan.next()) {
    const offsets = scan.mask.offsets();
    let rows: Labelled = {
      slab: scan.slab,
      offsets,
      labels: new Int32Array(offsets.length),
      groups: 1,
    };
    for (const level of levels) rows = level.split(rows);
    for (const { add } of accumulators) add(rows);
    count = rows.groups;
  }
  const keyColumns = keys.map((field, i) =>
    keys.length === 1 && field.isPlain ? levels[0].cells : listOf(count, (group) => {
      for (let level = keys.length; --level > i;) group = levels[level].parentOf(group);
      return field.toValue(levels[i].cellOf(group));
    })
  );
  return [count, ...keyColumns, ...accumulators.map(({ result }) => listOf(count, result))];
}

function group(execution: Execution, keys: readonly Field[], measures: readonly Measure[]): Groups {
  const read = [...keys, ...measures.flatMap((measure) => measure.field ?? [])];
  const scan = execution.scanInOrder(
    execution.frame.header.positions(read.map((field) => field.name)),
  );
  return groupByTally(scan, keys, measures) ?? groupByLevels(scan, keys, measures);
}

export function countBy(execution: Execution, name: string): Map<unknown, unknown> {
  const [, values, counts] = group(execution, [execution.frame.header.field(name)], [COUNT]);
  checkLimit(values.length, MAX_MAP_SIZE, "values in the Map of countBy; use groupBy");
  return new Map(values.map((value, i) => [value, counts[i]]));
}

/** A frame with a row for each group. */
export function aggregate(execution: Execution, names: readonly string[], wanted: unknown): Frame {
  expectQuery(isRecord(wanted), "an object of aggregates", wanted);
  const header = execution.frame.header;
  const keys = header.positions(names).map((column) => header.fields[column]);
  const fields = keys.map((field) => defineField(field.name, specLike(field)));
  const measures = Object.entries(wanted).map(([column, given]) => {
    expectQuery(!names.includes(column), "a name that no group key has", column, column);
    const [operation, name] = Array.isArray(given) ? given : [];
    const measure = given === "count"
      ? COUNT
      : MEASURES.get(operation)?.(header.field(name), operation);
    expectQuery(measure, `"count" or [${[...MEASURES.keys()].join("|")}, column]`, given, column);
    fields.push(reportingAs("INVALID_QUERY", () => defineField(column, measure.spec)));
    return measure;
  });
  const [count, ...columns] = group(execution, keys, measures);
  return new Frame(new Header(fields), slabsOfColumns(fields, columns, count));
}
