// Columns of single values, from their blocks to pages with no value for a cell.
import type { ByteWriter } from "hyparquet-writer";
import type { Encoding } from "../../../columns/encodings/encoding.ts";
import type { Field } from "../../../columns/schema/field.ts";
import { blockOfCells } from "../../../columns/storage/assemble.ts";
import type { Block } from "../../../columns/storage/block.ts";
import type { Frame } from "../../../columns/storage/frame.ts";
import { joinText, pickText } from "../../../columns/vectors/text.ts";
import type { BigVector, NumberVector, TextVector } from "../../../columns/vectors/vector.ts";
import { bytesOf } from "../../../internal/bytes.ts";
import { sumOf } from "../../../internal/scalars.ts";
import { type Scratch, withScratch } from "../../../internal/scratch.ts";
import { fileText, withoutNulls } from "../../file_text.ts";
import { LEAVES } from "../types.ts";
import type { ColumnChunk, ParquetType } from "./footer.ts";
import { Pages } from "./pages.ts";
import { plainText, wordsPerValue, writePlainNumbers } from "./plain.ts";
import { distinctText, distinctWords, renumber } from "./repeats.ts";
import { boundsOf } from "./statistics.ts";

/** One column of one row group, while it is written. */
interface Chunk {
  readonly field: Field;
  readonly type: ParquetType;
  readonly blocks: readonly Block[];
  /** Each block's values without the nulls, and their number in all. */
  readonly present: readonly Encoding[];
  readonly count: number;
  readonly pages: Pages;
  readonly scratch: Scratch;
  textOf(data: Encoding): TextVector;
}

/** The numbers of `parts` in the plain encoding. */
function wordsOf(parts: readonly Encoding[], type: ParquetType, scratch: Scratch): Int32Array {
  const width = wordsPerValue(type);
  const words = scratch.take(Int32Array, width * sumOf(parts, (part) => part.length));
  let end = 0;
  for (const part of parts) {
    const vector = part.vector() as NumberVector | BigVector;
    writePlainNumbers(vector, type, words.subarray(end, end += width * part.length));
  }
  return words;
}

/** Visits each block with its share of `words`. */
function forEachPage(
  { blocks, present }: Chunk,
  words: Int32Array,
  width: number,
  visit: (block: Block, words: Int32Array) => void,
): void {
  let end = 0;
  blocks.forEach((block, i) => visit(block, words.subarray(end, end += width * present[i].length)));
}

function writeCoded(chunk: Chunk, entries: Uint8Array, size: number, codes: Int32Array): void {
  chunk.pages.addDictionary(entries, size);
  forEachPage(chunk, codes, 1, (block, part) => chunk.pages.addCodes(block, part));
}

/** Gives the entries that the chunk uses. */
function writeDictionaryColumn(chunk: Chunk): Block {
  const { field, type, scratch } = chunk;
  const dictionary = field.dictionary!;
  const codes = wordsOf(chunk.present, "INT32", scratch);
  const used = renumber(codes, dictionary.size, scratch).map((code) => dictionary.at(code));
  const entries = blockOfCells({ ...field.layout, storage: field.kind.storage }, used);
  const plain = type === "BYTE_ARRAY"
    ? plainText(chunk.textOf(entries.data), scratch)
    : bytesOf(wordsOf([entries.data], type, scratch))!;
  writeCoded(chunk, plain, used.length, codes);
  return entries;
}

function writeText(chunk: Chunk): void {
  const { blocks, present, pages, scratch } = chunk;
  const parts = present.map(chunk.textOf);
  const codes = scratch.take(Int32Array, chunk.count);
  const firsts = distinctText(parts, codes, scratch);
  if (firsts) {
    const rows = parts.map((): number[] => []);
    for (const { part, row } of firsts) rows[part].push(row);
    const entries = joinText(parts.map((part, i) => pickText(part, rows[i])));
    return writeCoded(chunk, plainText(entries, scratch), firsts.length, codes);
  }
  blocks.forEach((block, i) => {
    withScratch((scratch) => pages.add(block, present[i].length, plainText(parts[i], scratch)));
  });
}

function writeNumbers(chunk: Chunk): void {
  const { type, pages, scratch } = chunk;
  const width = wordsPerValue(type);
  const words = wordsOf(chunk.present, type, scratch);
  if (type === "BOOLEAN") {
    return forEachPage(chunk, words, 1, (block, bits) => pages.addBooleans(block, bits));
  }
  const codes = scratch.take(Int32Array, chunk.count);
  const entries = distinctWords(words, width, codes, scratch);
  if (entries) return writeCoded(chunk, bytesOf(entries)!, entries.length / width, codes);
  forEachPage(chunk, words, width, (block, part) => {
    pages.add(block, part.length / width, bytesOf(part)!);
  });
}

/** Writes some `blocks` of a column of `frame`. */
export function writeFlat(
  out: ByteWriter,
  frame: Frame,
  column: number,
  blocks: readonly Block[],
): ColumnChunk {
  const field = frame.header.fields[column];
  const type = LEAVES[field.kind.name].type!;
  const present = blocks.map(withoutNulls);
  const count = sumOf(present, (part) => part.length);
  const textOf = (data: Encoding): TextVector => {
    const { bytes, starts } = fileText(data, frame, column);
    return { form: "text", bytes, starts };
  };
  return withScratch((scratch) => {
    const pages = new Pages(out, field, scratch);
    const chunk = { field, type, blocks, present, count, pages, scratch, textOf };
    let values = blocks;
    if (count === 0 && type !== "BOOLEAN") {
      for (const block of blocks) pages.add(block, 0, new Uint8Array());
    } else if (field.dictionary) values = [writeDictionaryColumn(chunk)];
    else if (type === "BYTE_ARRAY") writeText(chunk);
    else writeNumbers(chunk);
    return pages.finish(type, boundsOf(field.kind, values));
  });
}
