// Any column as a JavaScript value for each row: nested ones, rare types, and those that a schema
// converts. The pages are decoded here, and the library converts and nests their values.
import type { DecodedArray, ParquetParsers, SchemaElement } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { readPlain } from "hyparquet/src/plain.js";
import { viewOf } from "../../columns/vectors/text.ts";
import { stringAt } from "../../columns/vectors/text_decode.ts";
import { cached } from "../../internal/cached.ts";
import { listOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { dateOfTicks } from "../foreign.ts";
import { parseExactly } from "../integers.ts";
import { Cursor, expectSound } from "./decode/cursor.ts";
import { type Leaf, type LeafChunk, readPages } from "./decode/pages.ts";
import { textOf } from "./decode/text.ts";
import { bytesAt, type Stored } from "./decode/values.ts";
import { decoder, type FileColumn } from "./footer.ts";
import { decimalOf, isDecimal, JULIAN_EPOCH, scaleOf, unscaledAt } from "./logical.ts";

/** Timestamps go into an integer column as they are stored, so that no digit need be lost. */
function parsersFor(wantsIntegers: boolean): ParquetParsers {
  const parser = (perSecond: bigint) => (ticks: bigint) =>
    wantsIntegers ? ticks : dateOfTicks(ticks, perSecond);
  return {
    ...DEFAULT_PARSERS,
    timestampFromMilliseconds: parser(10n ** 3n),
    timestampFromMicroseconds: parser(10n ** 6n),
    timestampFromNanoseconds: parser(10n ** 9n),
    jsonFromBytes: (bytes) => bytes && parseExactly(decoder.decode(bytes)),
    stringFromBytes: (bytes) => bytes && decoder.decode(bytes),
  };
}

/** Months, days and nanoseconds, as from Arrow. */
function intervalOf(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return [view.getUint32(0, true), view.getUint32(4, true), view.getUint32(8, true) * 1e6];
}

function nanosecondsOf(int96: Uint8Array): bigint {
  const view = viewOf(int96);
  const days = BigInt(view.getInt32(8, true) - JULIAN_EPOCH);
  return days * 86_400n * 10n ** 9n + view.getBigInt64(0, true);
}

/** The values of the physical type, in memory of their own. */
function physicalValues({ type }: SchemaElement, stored: Stored): DecodedArray {
  const { count } = stored;
  const bytes = stored.bytes.slice();
  if (type === "BOOLEAN") return Array.from(new Int32Array(bytes.buffer), Boolean);
  if (!type?.endsWith("BYTE_ARRAY")) return readPlain(new Cursor(bytes), type!, count, undefined);
  const own = { ...stored, bytes };
  return listOf(count, (i) => bytesAt(own, i));
}

function logicalValues(leaf: Leaf, stored: Stored, parsers: ParquetParsers): DecodedArray {
  const { element, path } = leaf;
  const { converted_type: converted, logical_type: logical } = element;
  if (isDecimal(element)) {
    const scale = scaleOf(element);
    const digits = listOf(stored.count, (i) => unscaledAt(element, stored, i));
    return scale === 0 ? digits : digits.map((unscaled) => decimalOf(unscaled, scale));
  }
  if (converted === "INTERVAL") return listOf(stored.count, (i) => intervalOf(bytesAt(stored, i)));
  if (element.type === "INT96") {
    const timeAt = (i: number) =>
      parsers.timestampFromNanoseconds(nanosecondsOf(bytesAt(stored, i)));
    return listOf(stored.count, timeAt);
  }
  if (element.type === "BYTE_ARRAY" && (converted === "UTF8" || logical?.type === "STRING")) {
    const text = textOf(stored);
    return listOf(stored.count, (i) => stringAt(text, i));
  }
  const values = physicalValues(element, stored);
  if (converted === "BSON") return values;
  // The library knows these two only as converted types.
  const implied = logical?.type === "DATE" || logical?.type === "JSON" ? logical.type : undefined;
  return convert(values, {
    pathInSchema: path.at(-1)!.path,
    type: element.type!,
    element: { ...element, converted_type: converted ?? implied },
    schemaPath: path,
    codec: "UNCOMPRESSED",
    parsers,
    utf8: converted === "ENUM" || logical?.type === "ENUM",
  });
}

/** For each row, the leaf's values inside a list for each level that is not required. */
function nestedValues(chunk: LeafChunk, parsers: ParquetParsers): unknown[] {
  const { leaf } = chunk;
  const rows: unknown[] = [];
  const converted = new Map<Stored, DecodedArray>();
  withScratch((scratch) => {
    for (const { definitions, repetitions, stored, codes } of readPages(chunk, scratch)) {
      const entries = cached(converted, stored, () => logicalValues(leaf, stored, parsers));
      const values = codes ? listOf(codes.length, (i) => entries[codes[i]]) : entries;
      if (leaf.maxDefinition === 0) {
        for (const value of values) rows.push(value);
      } else {
        const [defined, repeated] = [definitions, repetitions].map((at) => Array.from(at ?? []));
        assembleLists(rows, defined, repeated, values, leaf.path);
      }
    }
  });
  return rows;
}

/** The first `rows` values of a column in a row group, from the chunks of all its leaves. */
export function readValues(
  { tree }: FileColumn,
  chunks: readonly LeafChunk[],
  rows: number,
  wantsIntegers: boolean,
): unknown[] {
  const parsers = parsersFor(wantsIntegers);
  const byPath = new Map<string, unknown[]>();
  for (const chunk of chunks) {
    const values = nestedValues(chunk, parsers);
    expectSound(values.length >= rows, `${rows} rows in a row group`, values.length);
    values.length = rows;
    byPath.set(chunk.leaf.path.at(-1)!.path.join("."), values);
  }
  assembleNested(byPath, tree, parsers);
  return byPath.get(tree.path.join("."))!;
}
