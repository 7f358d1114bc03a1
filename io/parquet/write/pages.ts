import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { Field } from "../../../columns/schema/field.ts";
import type { Block } from "../../../columns/storage/block.ts";
import { withScratch } from "../../../internal/scratch.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import type { ColumnChunk, PageEncoding, ParquetType, Statistics } from "./footer.ts";
import { writeHybrid, writeRun } from "./hybrid.ts";
import { compressSnappy, snappyRoom } from "./snappy.ts";

/** A bit for each row, set if it has a value. */
function levelsOf({ length, nulls }: Block): Uint8Array {
  const out = new ByteWriter();
  if (!nulls) writeRun(out, 1, length, 1);
  else {
    withScratch((scratch) => {
      const levels = scratch.take(Int32Array, length);
      for (let i = 0; i < length; i++) levels[i] = ~nulls[i >> 5] >> i & 1;
      writeHybrid(out, levels, 1);
    });
  }
  return out.getBytes();
}

/** Writes the pages of one flat column in one row group: a data page for each block. */
export class Pages {
  readonly #out: ByteWriter;
  readonly #field: Field;
  readonly #start: number;
  readonly #body = new ByteWriter();
  readonly #encodings = new Set<PageEncoding>(["RLE"]);
  readonly #scratch: Scratch;
  #room: Uint8Array = new Uint8Array();
  #dataStart: number;
  #savedBytes = 0;
  #rows = 0;
  #nulls = 0;
  #codeWidth = 1;

  constructor(out: ByteWriter, field: Field, scratch: Scratch) {
    this.#out = out;
    this.#scratch = scratch;
    this.#field = field;
    this.#start = this.#dataStart = out.offset;
  }

  /** Comes before the other pages. */
  addDictionary(plain: Uint8Array, size: number): void {
    const compressed = this.#compress(plain);
    writePageHeader(this.#out, {
      type: "DICTIONARY_PAGE",
      uncompressed_page_size: plain.length,
      compressed_page_size: compressed.length,
      dictionary_page_header: { num_values: size, encoding: "PLAIN" },
    });
    this.#out.appendBytes(compressed);
    this.#encodings.add("PLAIN");
    this.#dataStart = this.#out.offset;
    this.#codeWidth = Math.max(32 - Math.clz32(size - 1), 1);
  }

  addCodes(block: Block, codes: Int32Array): void {
    const body = this.#emptyBody();
    body.appendUint8(this.#codeWidth);
    writeHybrid(body, codes, this.#codeWidth);
    this.add(block, codes.length, body.getBytes(), "RLE_DICTIONARY");
  }

  addBooleans(block: Block, bits: Int32Array): void {
    const body = this.#emptyBody();
    body.appendUint32(0);
    writeHybrid(body, bits, 1);
    body.view.setUint32(0, body.index - 4, true);
    this.add(block, bits.length, body.getBytes(), "RLE");
  }

  /** `values` has the `count` values of the block that are not null. */
  add(block: Block, count: number, values: Uint8Array, encoding: PageEncoding = "PLAIN"): void {
    const levels = this.#field.isNullable ? levelsOf(block) : new Uint8Array();
    const compressed = this.#compress(values);
    writePageHeader(this.#out, {
      type: "DATA_PAGE_V2",
      uncompressed_page_size: levels.length + values.length,
      compressed_page_size: levels.length + compressed.length,
      data_page_header_v2: {
        num_values: block.length,
        num_nulls: block.length - count,
        num_rows: block.length,
        encoding,
        definition_levels_byte_length: levels.length,
        repetition_levels_byte_length: 0,
        is_compressed: true,
      },
    });
    this.#out.appendBytes(levels);
    this.#out.appendBytes(compressed);
    this.#encodings.add(encoding);
    this.#rows += block.length;
    this.#nulls += block.length - count;
  }

  /** What the footer says of these pages. */
  finish(type: ParquetType, bounds: Statistics): ColumnChunk {
    const size = this.#out.offset - this.#start;
    return {
      file_offset: BigInt(this.#start),
      meta_data: {
        type,
        encodings: [...this.#encodings],
        path_in_schema: [this.#field.name],
        codec: "SNAPPY",
        num_values: BigInt(this.#rows),
        total_compressed_size: BigInt(size),
        total_uncompressed_size: BigInt(size + this.#savedBytes),
        data_page_offset: BigInt(this.#dataStart),
        dictionary_page_offset: this.#dataStart > this.#start ? BigInt(this.#start) : undefined,
        statistics: { ...bounds, null_count: BigInt(this.#nulls) },
      },
    };
  }

  #emptyBody(): ByteWriter {
    this.#body.index = 0;
    return this.#body;
  }

  /** The result is valid until the next call. */
  #compress(bytes: Uint8Array): Uint8Array {
    const room = snappyRoom(bytes.length);
    if (this.#room.length < room) {
      this.#room = this.#scratch.take(Uint8Array, Math.ceil(1.25 * room));
    }
    const compressed = compressSnappy(bytes, this.#room);
    this.#savedBytes += bytes.length - compressed.length;
    return compressed;
  }
}
