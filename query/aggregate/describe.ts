// A summary of each column.
import { slabsOfRows } from "../../columns/ingest/rows.ts";
import { defineField } from "../../columns/schema/define.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { Header } from "../../columns/schema/header.ts";
import type { ColumnSpec } from "../../columns/schema/spec.ts";
import { Frame } from "../../columns/storage/frame.ts";
import type { Execution } from "../plan/execution.ts";
import type { Aggregate, Input } from "./aggregate.ts";
import { COUNT, countValues } from "./count.ts";
import { countDistinct } from "./count_distinct.ts";
import { TOTALS } from "./registry.ts";
import { COUNT_SPEC, doubleSpec } from "./specs.ts";
import { valuesOf } from "./totals.ts";

const BOUND_SPEC: ColumnSpec = { type: "str", cardinality: [0, 1] };

const SCHEMA: Record<string, ColumnSpec> = {
  column: { type: "str" },
  type: { type: "str" },
  nulls: COUNT_SPEC,
  distinct: COUNT_SPEC,
  min: BOUND_SPEC,
  max: BOUND_SPEC,
  mean: doubleSpec(true),
};

/** A frame with a row for each column of the result. */
export function describe(execution: Execution): Frame {
  const { fields } = execution.frame.header;
  const inputs = execution.shown.map((column) => ({ field: fields[column], column }));
  const measures = inputs.map(measuresOf);
  const [length, ...values] = valuesOf(execution, [COUNT, ...measures.flat()]);
  const rows = inputs.map(({ field }, i) => {
    const [present, distinct, min, max, mean] = values.splice(0, measures[i].length);
    return {
      column: field.name,
      type: field.spec.type + (field.isTuple ? "[]" : ""),
      nulls: (length as number) - (present as number),
      distinct,
      min: textOf(field, min),
      max: textOf(field, max),
      mean,
    };
  });
  const summary = Object.entries(SCHEMA).map(([name, spec]) => defineField(name, spec));
  return new Frame(new Header(summary), slabsOfRows(summary, rows, 0));
}

/** As many of count, distinct, min, max and mean as the type has. */
function measuresOf(input: Input): Aggregate[] {
  const { field, column } = input;
  const measures: Aggregate[] = [countValues(input), countDistinct(input)];
  if (!field.isSingle || !field.kind.toBound) return measures;
  const stored = { field: bare(field), column };
  measures.push(TOTALS.min(stored), TOTALS.max(stored));
  if (field.kind.sum) measures.push(TOTALS.avg(input));
  return measures;
}

function textOf({ kind }: Field, value: unknown): string | null {
  if (value === undefined || value === null) return null;
  if (value instanceof Date) return value.toISOString();
  return String(value instanceof Uint8Array ? kind.toJSON!(kind.toScalar(value)!) : value);
}
