import type { Field as ArrowField } from "@uwdata/flechette";
import { isWorthCoding } from "../../columns/ingest/infer.ts";
import { KINDS } from "../../columns/kinds/registry.ts";
import type { Field } from "../../columns/schema/field.ts";
import { type ColumnSchema, FLAG_DICT, OPTIONAL, REQUIRED } from "../../columns/schema/spec.ts";
import { fail } from "../../internal/errors.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { TableBuilder } from "../builder.ts";
import { addForeign, SCHEMA_KEY, schemaFromText, WHOLE_DECIMAL } from "../foreign.ts";
import { checkBytes, guarded } from "../guard.ts";
import { checkOptions, type ReadOpts, type ReadRow } from "../options.ts";
import type { ArrowArray } from "./array.ts";
import { readBatches } from "./batches.ts";
import { blocksOf } from "./blocks.ts";
import { contentsOf } from "./messages.ts";
import { columnOf, hasNulls, jsonColumnOf, typeOf } from "./values.ts";

/** Whether the strings of a batch are worth a dictionary. */
function repeats(array: ArrowArray): boolean {
  if (array.dictionary?.nullCount === 0 && array.nullCount === 0) return true;
  const distinct = new Set<unknown>();
  for (let i = 0; i < array.length; i++) {
    if (!isWorthCoding(distinct.add(array.at(i)).size, array.length)) return false;
  }
  return array.length > 0;
}

function inferField(
  builder: TableBuilder,
  name: string,
  type: string,
  arrays: ArrowArray[],
): Field {
  return builder.define(name, {
    type,
    cardinality: hasNulls(arrays) ? OPTIONAL : REQUIRED,
    flags: type === "str" && arrays.some(repeats) ? FLAG_DICT : 0,
  });
}

/** Whether each value of `type` fits as it is. A column that lists its values has its own kind. */
function holdsAll({ kind }: Field, type: string | undefined): boolean {
  const isSame = (kind.name === "num" ? "f64" : kind.name) === type;
  return isSame && kind === KINDS.get(kind.name);
}

function addColumn(
  builder: TableBuilder,
  name: string,
  { type, metadata }: ArrowField,
  arrays: ArrowArray[],
): void {
  const ours = typeOf(type);
  const specified = builder.specified(name);
  const isJSON = ours === "str" && metadata?.get("ARROW:extension:name") === "arrow.json";
  if (isJSON && (!specified || specified.kind.name === "json")) {
    return addForeign(
      builder,
      guarded("Arrow", () => jsonColumnOf(name, arrays)),
      specified,
    );
  }
  const isFlat = ours !== undefined && ours !== WHOLE_DECIMAL;
  const field = specified ?? (isFlat ? inferField(builder, name, ours, arrays) : undefined);
  const blocks = field && holdsAll(field, ours) && blocksOf(field, arrays);
  if (blocks) builder.addBlocks(field, blocks);
  else addForeign(builder, guarded("Arrow", () => columnOf(name, type, arrays, specified)), field);
}

/** The table in Arrow IPC bytes, with its rows typed by `opts.schema`. */
export function fromArrow<const Schema extends ColumnSchema>(
  bytes: Uint8Array | ArrayBufferLike,
  opts: ReadOpts & { readonly schema: Schema },
): Table<ReadRow<Schema>>;
/**
 * The table in Arrow IPC bytes, of the file or the stream format.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromArrow, toArrow } from "@colonnade/table/arrow";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = toArrow(Table.from([{ n: 7 }]));
 * assertEquals(fromArrow(bytes, { schema: { n: { type: "u8" } } }).schema.n.type, "u8");
 * ```
 */
export function fromArrow<R extends object = Row>(
  bytes: Uint8Array | ArrayBufferLike,
  opts?: ReadOpts,
): Table<R>;
export function fromArrow(bytes: Uint8Array | ArrayBufferLike, opts: ReadOpts = {}): Table {
  checkOptions(opts);
  const builder = new TableBuilder(opts);
  const contents = guarded("Arrow", () => contentsOf(checkBytes(bytes)));
  const { fields, metadata } = contents.schema;
  const saved = metadata?.get(SCHEMA_KEY);
  if (fields.length === 0 && saved === undefined) {
    fail("INVALID_INPUT", "expected Arrow IPC bytes, found no columns");
  }
  builder.saved = schemaFromText(saved);
  const names = builder.nameColumns(fields.map(({ name }) => name ?? ""));
  const wanted = names.map((name) => builder.wants(name));
  const columns = guarded("Arrow", () => readBatches(contents, wanted, builder));
  names.forEach((name, i) => wanted[i] && addColumn(builder, name, fields[i], columns[i]));
  return builder.finish();
}
