import { type Batch, type Column, type DataType, tableFromIPC, Type } from "@uwdata/flechette";
import type { Field } from "../../columns/schema/field.ts";
import { bytesOf } from "../../internal/bytes.ts";
import { fail } from "../../internal/errors.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { cellBudget } from "../../internal/limits.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Table } from "../../table/table.ts";
import type { Row } from "../../table/types.ts";
import { type Chunk, TableBuilder, valuesOf } from "../builder.ts";
import {
  addForeign,
  dateOfTicks,
  type ForeignColumn,
  SCHEMA_KEY,
  schemaFromText,
  WHOLE_DECIMAL,
} from "../foreign.ts";
import { checkBytes, guarded } from "../guard.ts";
import { integerOfBytes, parseExactly } from "../integers.ts";
import type { ReadOpts } from "../options.ts";

type AnyBatch = Batch<unknown> & { readonly dictionary?: Column<unknown> };

const TYPES: ReadonlyMap<number, string> = new Map([
  [Type.Bool, "bool"],
  [Type.Utf8, "str"],
  [Type.LargeUtf8, "str"],
  [Type.Utf8View, "str"],
  [Type.Binary, "bytes"],
  [Type.LargeBinary, "bytes"],
  [Type.BinaryView, "bytes"],
  [Type.FixedSizeBinary, "bytes"],
  [Type.Date, "date"],
  [Type.Timestamp, "date"],
  [Type.Decimal, "f64"],
  [Type.Duration, "i64"],
  [Type.Time, "i64"],
]);

function typeOf(type: DataType): string | undefined {
  if (type.typeId === Type.Dictionary) return typeOf(type.dictionary);
  if (type.typeId === Type.Int) return `${type.signed ? "i" : "u"}${type.bitWidth}`;
  if (type.typeId === Type.Decimal && type.scale === 0) return WHOLE_DECIMAL;
  if (type.typeId === Type.Float) return type.precision === 2 ? "f64" : "f32";
  return TYPES.get(type.typeId);
}

/** The innermost values of a batch, which is what reading it allocates. */
function cellsOf({ length, children }: AnyBatch): number {
  return Math.max(length, sumOf(children ?? [], cellsOf));
}

/** Timestamps go into an integer column as they are stored, so that no digit need be lost. */
function chunkOf(batch: AnyBatch, wantsIntegers: boolean): Chunk {
  const { length, nullCount, type, dictionary } = batch;
  const stored = batch.values as NumberArray;
  const isRaw = type.typeId === Type.Int || (type.typeId === Type.Float && type.precision > 0);
  const isCoded = dictionary && dictionary.nullCount === 0 && stored.BYTES_PER_ELEMENT <= 4;
  if (nullCount === 0 && (isRaw || isCoded)) {
    if (stored.length < length) throw new RangeError("a column is shorter than its batch");
    const values = stored.subarray(0, length);
    return dictionary ? { codes: values, entries: dictionary.cache() } : values;
  }
  if (type.typeId === Type.Decimal && type.scale === 0) {
    const size = type.bitWidth / 8;
    const bytesAt = (i: number) => bytesOf(stored)!.slice(i * size, (i + 1) * size).reverse();
    return Array.from(
      { length },
      (_, i) => batch.isValid(i) || nullCount === 0 ? integerOfBytes(bytesAt(i)) : null,
    );
  }
  if (type.typeId !== Type.Timestamp) return Array.from({ length }, (_, i) => batch.at(i));
  const ticks = (batch as unknown as { source: AnyBatch }).source.values as BigInt64Array;
  return Array.from({ length }, (_, i) => {
    if (batch.at(i) === null) return null;
    return wantsIntegers ? ticks[i] : dateOfTicks(ticks[i], 1000n ** BigInt(type.unit));
  });
}

function columnOf(
  name: string,
  column: Column<unknown>,
  isJSON: boolean,
  field?: Field,
): ForeignColumn {
  const { type, nullCount, data } = column;
  const chunks = data.map((batch) => chunkOf(batch, field?.kind.sum === "bigint"));
  const hasNulls = nullCount > 0 || data.some((batch: AnyBatch) => batch.dictionary?.nullCount);
  if (isJSON && typeOf(type) === "str" && (!field || field.kind.name === "json")) {
    const parse = (text: unknown) => text === null ? null : parseExactly(text as string);
    const parsed = chunks.map((chunk) => Array.from(valuesOf(chunk), parse));
    return {
      name,
      chunks: parsed,
      type: "json",
      hasNulls: parsed.some((chunk) => chunk.includes(null)),
    };
  }
  if (type.typeId === Type.FixedSizeList && !hasNulls) {
    const element = typeOf(type.children[0].type);
    const isVector = /^[uif](8|16|32)$|^f64$/.test(element ?? "") && type.stride > 0 &&
      data.every((batch) => batch.children![0].nullCount === 0);
    if (isVector) return { name, chunks, type: `${element}vec`, width: type.stride, hasNulls };
  }
  return { name, chunks, type: typeOf(type), hasNulls };
}

/**
 * The table in uncompressed Arrow IPC bytes, of the file or the stream format.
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
): Table<R> {
  const builder = new TableBuilder(opts);
  const view = checkBytes(bytes);
  // The library lays typed arrays over the bytes, so they must be aligned.
  const aligned = view.byteOffset % 8 === 0 ? view : view.slice();
  const { schema, children } = guarded(
    "Arrow",
    () => tableFromIPC(aligned, { useBigInt: true, useDate: true }),
  );
  const saved = schema.metadata?.get(SCHEMA_KEY);
  if (children.length === 0 && saved === undefined) {
    fail("INVALID_INPUT", "expected Arrow IPC bytes, found no columns");
  }
  const lengths = children[0]?.data.map(({ length }) => length) ?? [];
  for (const { data } of children) {
    data.forEach((batch, i) => {
      if (batch.length !== lengths[i] || !(batch.length >= 0)) {
        fail("INVALID_INPUT", "expected the columns of an Arrow batch to be equally long");
      }
      builder.budget.spend(cellsOf(batch));
    });
    // Entries that no row uses are no cells, but they are decoded all the same.
    cellBudget().spend((data.at(-1) as AnyBatch | undefined)?.dictionary?.length ?? 0);
  }
  builder.saved = schemaFromText(saved);
  builder.setChunks(lengths);
  schema.fields.forEach(({ name, metadata }, i) => {
    const field = builder.specified(name);
    const isJSON = metadata?.get("ARROW:extension:name") === "arrow.json";
    addForeign(builder, guarded("Arrow", () => columnOf(name, children[i], isJSON, field)), field);
  });
  return builder.finish();
}
