import { generate } from "../../internal/generate.ts";
import type { Field } from "../schema/field.ts";
import type { Segment } from "../storage/segment.ts";

/** A row object, whatever its columns. */
export type AnyRow = Record<string, unknown>;

/** Builds the row at `offset` of a slab. `id` is its position in the table. */
export type RowReader = (segments: readonly Segment[], offset: number, id: number) => AnyRow;

/** A reader of some of the `fields`, generated for their names where the host allows it. */
export function createRowReader(
  fields: readonly Field[],
  columns: readonly number[],
  includeID: boolean,
): RowReader {
  // An object literal has its shape from the start, and each access in it meets one array type.
  const properties = columns.map((column) => {
    const { name, isPlain, isNullable, dictionary } = fields[column];
    const stored = `segments[${column}].array?.[offset]??segments[${column}].get(offset)`;
    const value = !isPlain || (dictionary && isNullable)
      ? `fields[${column}].read(${stored})`
      : dictionary
      ? `fields[${column}].dictionary.values[${stored}]`
      : stored;
    return `${JSON.stringify(name)}:${value}`;
  });
  if (includeID) properties.push("__row:id");
  const generated = generate<(fields: readonly Field[]) => RowReader>(
    `fields=>(segments,offset,id)=>({${properties}})`,
  );
  return generated?.(fields) ?? ((segments, offset, id) => {
    const row: AnyRow = {};
    for (const column of columns) {
      row[fields[column].name] = fields[column].read(segments[column].get(offset));
    }
    if (includeID) row.__row = id;
    return row;
  });
}
