import { Block } from "../../columns/storage/block.ts";
import { readBitfield } from "../../columns/encodings/bits.ts";
import { readEncoding } from "../../columns/encodings/registry.ts";
import type { Field } from "../../columns/schema/field.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { cellsPerRow, Header } from "../../columns/schema/header.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { FLAG_UNIQUE } from "../../columns/schema/spec.ts";
import { fieldFromJSON } from "../../columns/schema/wire.ts";
import { hasBit } from "../../internal/bitfield.ts";
import { ByteReader, bytesOf } from "../../internal/bytes.ts";
import { checksum } from "../../internal/checksum.ts";
import { expectSnapshot, fail, reportingAs } from "../../internal/errors.ts";
import { type CellBudget, MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import { isCount } from "../../internal/shapes.ts";
import { CHECKSUM_BYTES, FORMAT_VERSION, MAGIC } from "./binary_format.ts";
import { holdsBlock, holdsScalars } from "./binary_values.ts";
import { checkVersion, parseJSON } from "./checks.ts";

/** The contents and the revision. Nothing of the file is trusted, not even with a good checksum. */
export function frameFromBytes(given: unknown, budget: CellBudget): [Frame, number] {
  const bytes = bytesOf(given);
  expectSnapshot(bytes, "a Uint8Array or an ArrayBuffer", given);
  const input = new ByteReader(bytes);
  input.expect(input.u32() === MAGIC, "a binary snapshot");
  checkVersion(input.u32(), FORMAT_VERSION);
  if (
    new ByteReader(bytes.subarray(-CHECKSUM_BYTES)).u32() !==
      checksum(bytes.subarray(0, -CHECKSUM_BYTES))
  ) {
    fail("INVALID_SNAPSHOT", "the checksum is wrong: the file is damaged or cut short");
  }
  const revision = input.f64();
  input.expect(isCount(revision), "a revision");
  const header = reportingAs("INVALID_SNAPSHOT", () => readHeader(input));

  const lengths = [...input.array(Uint32Array, input.u32())];
  input.expect(
    lengths.every((n) => n > 0 && n <= MAX_SLAB_ROWS),
    `slabs of 1 to ${MAX_SLAB_ROWS} rows`,
  );
  budget.spend(sumOf(lengths, Number) * cellsPerRow(header));
  const slabs = lengths.map((length) => ({ length, segments: [] as Segment[] }));
  for (const field of header.fields) {
    input.column = field.name;
    if (field.dictionary) readDictionary(input, field);
    for (const { length, segments } of slabs) {
      segments.push(Segment.of(readBlock(input, field, length, budget)));
    }
  }
  input.expect(input.remaining === CHECKSUM_BYTES, "the checksum");
  return [new Frame(header, slabs), revision + 0];
}

function readHeader(input: ByteReader): Header {
  const pairs = parseJSON(input.text()) as [string, unknown][];
  const arePairs = Array.isArray(pairs) &&
    pairs.every((pair) => Array.isArray(pair) && pair.length === 2);
  input.expect(arePairs && new Map(pairs).size === pairs.length, "[name, spec] for each column");
  return new Header(pairs.map(([name, spec]) => fieldFromJSON(name, spec)));
}

function readDictionary(input: ByteReader, field: Field): void {
  const size = input.u32();
  // Entries differ, so each takes a byte at least.
  const entries = size <= input.remaining && readEncoding(input, size);
  if (entries && holdsScalars(field.kind, entries)) {
    for (const entry of entries.decode()) field.store(entry);
  }
  input.expect(
    field.dictionary!.size === size,
    `${size} distinct values that fit ${field.kind.name}`,
  );
}

function readBlock(input: ByteReader, field: Field, length: number, budget: CellBudget): Block {
  const hasNulls = input.u8();
  input.expect(hasNulls <= Number(field.isNullable), "no nulls");
  const nulls = hasNulls ? readBitfield(input, length) : undefined;

  const starts = field.layout.shape === "tuple" ? new Uint32Array(length + 1) : undefined;
  const sizes = starts && readEncoding(input, length).decode();
  for (let row = 0; sizes && row < length; row++) {
    const size = sizes[row] as number;
    const [min, max] = nulls && hasBit(nulls, row) ? [0, 0] : field.size;
    const fits = isCount(size) && size >= min && size <= max && starts[row] + size < 2 ** 32;
    input.expect(fits, "tuples within the cardinality");
    if (size > 1) budget.spend(size - 1);
    starts[row + 1] = starts[row] + size;
  }

  const data = readEncoding(input, starts ? starts[length] : length * field.layout.width);
  const block = new Block(field.layout, length, data, nulls, starts);
  input.expect(holdsBlock(field, block), `values that fit ${field.kind.name}`);
  for (let row = 0; starts && field.spec.flags & FLAG_UNIQUE && row < length; row++) {
    const tuple = field.resolve(block.get(row)) as Scalar[] | null ?? [];
    input.expect(new Set(tuple).size === tuple.length, "distinct values");
  }
  return block;
}
