// Aggregates for each group.
import { defineField } from "../../columns/schema/define.ts";
import { type Field, withDictionary } from "../../columns/schema/field.ts";
import { Header } from "../../columns/schema/header.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { checkLimit, expectQuery, reportingAs } from "../../internal/errors.ts";
import { MAX_MAP_SIZE } from "../../internal/limits.ts";
import { isRecord } from "../../internal/shapes.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { Grouper } from "../keys/grouper.ts";
import type { Execution } from "../plan/execution.ts";
import type { Aggregate, Setting } from "./aggregate.ts";
import { COUNT } from "./count.ts";
import { KeyColumns } from "./key_columns.ts";
import { aggregateOf } from "./registry.ts";
import { specLike } from "./specs.ts";
import { States, WORKSPACE_BYTES_PER_ROW } from "./states.ts";

/** An aggregate, with the column for its results. */
interface Output {
  readonly aggregate: Aggregate;
  readonly field: Field;
}

/** Makes a function that sees each batch, and may stop the grouping by throwing. */
export type Guard = (setting: Setting) => (batch: Batch) => void;

/** The columns that a key's values go into. They share its dictionary. */
function keyField(field: Field): Field {
  return withDictionary(defineField(field.name, specLike(field)), field.dictionary?.share());
}

/** `outputsFor` is asked again if the rows must first be sorted into a frame of their own. */
function group(
  execution: Execution,
  names: readonly string[],
  outputsFor: (header: Header) => Output[],
  guard?: Guard,
): Frame {
  const { header } = execution.frame;
  const asked = outputsFor(header);
  const inputs = asked.flatMap(({ aggregate }) => aggregate.inputs.map(({ field }) => field.name));
  const scan = execution.scanInOrder(header.positions([...names, ...inputs]));
  const { frame } = scan;
  const keys = frame.header.positions(names);
  const outputs = frame.header === header ? asked : outputsFor(frame.header);
  const aggregates = outputs.map((output) => output.aggregate);

  return withWorkspace(frame.length * WORKSPACE_BYTES_PER_ROW, (workspace) => {
    const grouper = new Grouper(workspace, frame, keys);
    const setting = { workspace, frame, keys, groups: grouper.numbering };
    const states = new States(setting, aggregates);
    const check = guard?.(setting);
    const keyColumns = new KeyColumns(keys);
    grouper.run(scan, (batch, fresh) => {
      keyColumns.add(batch, fresh);
      states.add(batch);
      check?.(batch);
    });

    let firstRow = 0;
    const slabs = keyColumns.finish().map(({ length, segments }) => {
      const slots = keyColumns.slotsOf(firstRow, firstRow + length);
      const results = outputs.map(({ aggregate, field }) =>
        states.segmentOf(aggregate, field, slots, firstRow)
      );
      firstRow += length;
      return { length, segments: [...segments, ...results] };
    });
    const keyFields = keys.map((column) => keyField(frame.header.fields[column]));
    return new Frame(new Header([...keyFields, ...outputs.map(({ field }) => field)]), slabs);
  });
}

export function countBy(execution: Execution, name: string): Map<unknown, unknown> {
  const counted = { aggregate: COUNT, field: defineField("count", COUNT.spec) };
  const { header: { fields: [field] }, slabs, length } = group(execution, [name], () => [counted]);
  checkLimit(length, MAX_MAP_SIZE, "values in the Map of countBy; use groupBy");
  const counts = new Map<unknown, unknown>();
  for (const { segments: [keys, numbers] } of slabs) {
    for (let i = 0; i < keys.length; i++) counts.set(field.read(keys.get(i)), numbers.get(i));
  }
  return counts;
}

/** A frame with a row for each group. */
export function aggregate(
  execution: Execution,
  names: readonly string[],
  wanted: unknown,
  guard?: Guard,
): Frame {
  expectQuery(isRecord(wanted), "an object of aggregates", wanted);
  return group(execution, names, (header) =>
    Object.entries(wanted).map(([name, given]) => {
      expectQuery(!names.includes(name), "a name that no group key has", name, name);
      const aggregate = aggregateOf(header, given, name);
      const field = reportingAs("INVALID_QUERY", () => defineField(name, aggregate.spec));
      if (!aggregate.picks) return { aggregate, field };
      const dictionary = aggregate.inputs[0].field.dictionary?.share();
      return { aggregate, field: withDictionary(field, dictionary) };
    }), guard);
}
