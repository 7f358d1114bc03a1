// From the bytes of a column chunk to its pages of levels and values.
import type { SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import type { Scratch } from "../../../internal/scratch.ts";
import type { Decompress } from "../../codecs/native.ts";
import { Cursor, expectSound } from "./cursor.ts";
import { checkBelow, isOneRun, readHybrid } from "./hybrid.ts";
import { readStored, type Stored } from "./values.ts";

/** A column of single values, perhaps inside lists and structs. */
export interface Leaf {
  /** Its position among the chunks of a row group. */
  readonly position: number;
  /** From the root of the schema down. */
  readonly path: SchemaTree[];
  readonly element: SchemaTree["element"];
  /** The definition level of a value that is present. */
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

/** What one row group has of a leaf. */
export interface LeafChunk {
  readonly leaf: Leaf;
  readonly bytes: Uint8Array;
  readonly decompress: Decompress;
  /** The values, nulls included, that the metadata declares. */
  readonly declared: number;
  /** How many of them to decode. */
  readonly wanted: number;
}

export interface Page {
  /** Values and nulls. */
  readonly length: number;
  /** Left out where all values are present. */
  readonly definitions?: Int32Array;
  readonly repetitions?: Int32Array;
  /** The values that are present or, with `codes`, the chunk's dictionary. */
  readonly stored: Stored;
  readonly codes?: Int32Array;
}

/** The parts of a data page of either version. */
interface Sections {
  readonly repetitions?: Uint8Array;
  readonly definitions?: Uint8Array;
  readonly values: Cursor;
}

type Header = ReturnType<typeof parquetHeader>;

function expand(
  { decompress }: LeafChunk,
  body: Uint8Array,
  size: number,
  scratch: Scratch,
): Cursor {
  expectSound(size >= 0, "the size of a page", size);
  // An empty page may have no bytes at all, which no codec takes.
  return new Cursor(size === 0 ? new Uint8Array() : decompress(body, size, scratch));
}

function sectionsOf(
  chunk: LeafChunk,
  header: Header,
  body: Uint8Array,
  scratch: Scratch,
): Sections {
  const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
  if (v2) {
    const cursor = new Cursor(body);
    const repetitions = cursor.take(v2.repetition_levels_byte_length);
    const definitions = cursor.take(v2.definition_levels_byte_length);
    const rest = body.subarray(cursor.offset);
    const values = v2.is_compressed
      ? expand(chunk, rest, size - cursor.offset, scratch)
      : new Cursor(rest);
    return { repetitions, definitions, values };
  }
  const values = expand(chunk, body, size, scratch);
  const levels = (max: number, encoding?: string) => {
    if (max === 0) return undefined;
    expectSound(encoding === "RLE", "levels encoded as RLE", encoding);
    return values.takeSized();
  };
  const repetitions = levels(chunk.leaf.maxRepetition, v1?.repetition_level_encoding);
  const definitions = levels(chunk.leaf.maxDefinition, v1?.definition_level_encoding);
  return { repetitions, definitions, values };
}

function readLevels(cursor: Cursor, max: number, length: number, scratch: Scratch): Int32Array {
  const levels = readHybrid(cursor, 32 - Math.clz32(max), scratch.take(Int32Array, length));
  checkBelow(levels, max + 1, "a level");
  return levels;
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) count += Number(levels[i] === level);
  return count;
}

function levelsOf(leaf: Leaf, sections: Sections, length: number, scratch: Scratch) {
  const { maxRepetition, maxDefinition } = leaf;
  const repetitions = maxRepetition > 0
    ? readLevels(new Cursor(sections.repetitions!), maxRepetition, length, scratch)
    : undefined;
  const cursor = maxDefinition > 0 && new Cursor(sections.definitions!);
  if (!cursor || isOneRun(cursor, maxDefinition, length)) return { repetitions, present: length };
  const definitions = readLevels(cursor, maxDefinition, length, scratch);
  const present = countOf(definitions, maxDefinition);
  return { repetitions, definitions: present < length ? definitions : undefined, present };
}

/** The pages with the wanted values. They last as long as `scratch`. */
export function readPages(chunk: LeafChunk, scratch: Scratch): Page[] {
  const { leaf, declared, wanted } = chunk;
  const cursor = new Cursor(chunk.bytes);
  const pages: Page[] = [];
  let dictionary: Stored | undefined;
  for (let done = 0; done < wanted;) {
    expectSound(cursor.remaining > 0, `${declared} values in a row group`, done);
    const header = parquetHeader(cursor);
    const body = cursor.take(header.compressed_page_size);
    if (header.type === "INDEX_PAGE") continue;
    const about = header.data_page_header_v2 ?? header.data_page_header ??
      header.dictionary_page_header;
    expectSound(about && about.num_values >= 0, "a page's number of values", about?.num_values);
    const { num_values: count, encoding } = about;
    if (header.type === "DICTIONARY_PAGE") {
      const entries = expand(chunk, body, header.uncompressed_page_size, scratch);
      dictionary = readStored(entries, "PLAIN", leaf.element, count, scratch);
      continue;
    }
    expectSound(done + count <= declared, `${declared} values in a row group`, done + count);
    if (count === 0) continue;

    const length = Math.min(count, wanted - done);
    const sections = sectionsOf(chunk, header, body, scratch);
    const { values } = sections;
    const { present, ...levels } = levelsOf(leaf, sections, length, scratch);
    if (present > 0 && encoding?.endsWith("_DICTIONARY")) {
      expectSound(dictionary, "a dictionary before its codes", "none");
      const codes = readHybrid(values, values.byte(), scratch.take(Int32Array, present));
      checkBelow(codes, dictionary.count, "a dictionary code");
      pages.push({ length, ...levels, stored: dictionary, codes });
    } else {
      const stored = readStored(values, encoding, leaf.element, present, scratch);
      pages.push({ length, ...levels, stored });
    }
    done += length;
  }
  return pages;
}
