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
  const properties = columns.map((column) =>
    `${JSON.stringify(fields[column].name)}: ${codeForValue(fields[column], column)}`
  );
  if (includeID) properties.push("__row: id");
  const readerOn = generate<(fields: readonly Field[]) => RowReader>(
    `(fields) => (segments, offset, id) => { let s; return { ${properties.join(", ")} }; }`,
  );
  if (readerOn) return readerOn(fields);

  return (segments, offset, id) => {
    const row: AnyRow = {};
    for (const column of columns) {
      row[fields[column].name] = fields[column].read(segments[column].get(offset));
    }
    if (includeID) row.__row = id;
    return row;
  };
}

/** An access stays fast for four array types at most, so numbers get one for each sort of block. */
function codeForStored({ layout, dictionary, kind }: Field, column: number): string {
  const segment = `segments[${column}]`;
  const direct = `${segment}.array?.[offset]`;
  const general = `${segment}.get(offset)`;
  if (dictionary || layout.storage.blank !== 0) return `${direct} ?? ${general}`;
  // Told that a value is a small integer, V8 keeps it in the row object, with no box of its own.
  const asInteger = !kind.lane || !kind.integers ? "" : kind.integers[0] < 0 ? " | 0" : " >>> 0";
  const scaled = `s.scaled.base + s.scaled.step * s.scaled.items[offset]${asInteger}`;
  return `(s = ${segment}).scaled ? ${scaled} :
    s.isWide ? s.array[offset] : s.array?.[offset] ?? s.get(offset)`;
}

function codeForValue(field: Field, column: number): string {
  const { isPlain, isNullable, dictionary } = field;
  const stored = codeForStored(field, column);
  if (isPlain && !dictionary) return stored;
  if (isPlain && !isNullable) return `fields[${column}].dictionary.at(${stored})`;
  return `fields[${column}].read(${stored})`;
}
