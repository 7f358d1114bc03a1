import { Block } from "../../columns/storage/block.ts";
import { readBitfield } from "../../columns/encodings/bits.ts";
import { Numbers } from "../../columns/encodings/numbers.ts";
import { Offsets } from "../../columns/encodings/offsets.ts";
import { readEncoding } from "../../columns/encodings/registry.ts";
import { Strings } from "../../columns/encodings/strings.ts";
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

/** Nothing of the file is trusted, not even with a good checksum. */
export function frameFromBytes(given: unknown, budget: CellBudget): [frame: Frame, stamp: number] {
  const bytes = bytesOf(given);
  expectSnapshot(bytes, "a Uint8Array or an ArrayBuffer", given);
  const input = new ByteReader(bytes);
  input.expect(input.u32() === MAGIC, "a binary snapshot");
  const version = input.u32();
  checkVersion(version, FORMAT_VERSION);
  const seal = new ByteReader(bytes.subarray(-CHECKSUM_BYTES)).u32();
  if (seal !== checksum(bytes.subarray(0, -CHECKSUM_BYTES))) {
    fail("INVALID_SNAPSHOT", "the checksum is wrong: the file is damaged or cut short");
  }
  const stamp = input.f64();
  input.expect(isCount(stamp), "a revision");
  const header = reportingAs("INVALID_SNAPSHOT", () => readHeader(input));

  const lengths = [...input.array(Uint32Array, input.u32())];
  input.expect(
    lengths.every((n) => n > 0 && n <= MAX_SLAB_ROWS),
    `slabs of 1 to ${MAX_SLAB_ROWS} rows`,
  );
  budget.spend(sumOf(lengths, (length) => length) * cellsPerRow(header));
  const slabs = lengths.map((length) => ({ length, segments: [] as Segment[] }));
  for (const field of header.fields) {
    input.column = field.name;
    if (field.dictionary) readDictionary(input, field);
    for (const { length, segments } of slabs) {
      const block = readBlock(input, field, length, budget);
      // It was written in its smallest encoding, so writing it again need not look for that.
      block.isCompact = version === FORMAT_VERSION;
      segments.push(Segment.of(version === 1 ? narrowed(block) : block));
    }
  }
  input.expect(input.remaining === CHECKSUM_BYTES, "the checksum");
  // Adding 0 turns -0 into 0.
  return [new Frame(header, slabs), stamp + 0];
}

/** Format 1 has no steps, so its blocks may be wider than they need be. */
function narrowed(block: Block): Block {
  const { data, layout, nulls, starts } = block;
  if (!(data instanceof Numbers || data instanceof Offsets)) return block;
  const whole = { source: data, from: 0, to: data.length };
  const narrow = layout.storage.stitch?.([whole], starts ? undefined : nulls);
  return narrow && narrow.byteLength < data.byteLength ? block.with(narrow) : block;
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
  const expected = `${size} distinct values that fit ${field.kind.name}`;
  // Entries differ, so each takes a byte at least.
  input.expect(size <= input.remaining, expected);
  const entries = readEncoding(input, size);
  input.expect(holdsScalars(field.kind, entries), expected);
  for (const entry of entries.decode()) field.store(entry);
  input.expect(field.dictionary!.size === size, expected);
}

function readBlock(input: ByteReader, field: Field, length: number, budget: CellBudget): Block {
  const hasNulls = input.u8();
  input.expect(hasNulls === 0 || (hasNulls === 1 && field.isNullable), "no nulls");
  const nulls = hasNulls ? readBitfield(input, length) : undefined;
  const isTuple = field.layout.shape === "tuple";
  const starts = isTuple ? readStarts(input, field, length, nulls, budget) : undefined;
  const data = readEncoding(input, starts ? starts[length] : length * field.layout.width);
  const block = new Block(field.layout, length, data, nulls, starts);
  input.expect(holdsBlock(field, block), `values that fit ${field.kind.name}`);
  if (isTuple && field.spec.flags & FLAG_UNIQUE) checkDistinct(input, field, block);
  // Format 1 has only code units.
  return data instanceof Strings ? block.with(field.layout.storage.join([data.array])) : block;
}

/** Where each tuple starts among the scalars, and then where the last one ends. */
function readStarts(
  input: ByteReader,
  field: Field,
  length: number,
  nulls: Block["nulls"],
  budget: CellBudget,
): Uint32Array {
  const [min, max] = field.size;
  const sizes = readEncoding(input, length).decode();
  const starts = new Uint32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const size = sizes[row] as number;
    const isNull = nulls !== undefined && hasBit(nulls, row);
    const fits = isCount(size) && (isNull ? size === 0 : size >= min && size <= max);
    input.expect(fits && starts[row] + size < 2 ** 32, "tuples within the cardinality");
    if (size > 1) budget.spend(size - 1);
    starts[row + 1] = starts[row] + size;
  }
  return starts;
}

function checkDistinct(input: ByteReader, field: Field, block: Block): void {
  for (let row = 0; row < block.length; row++) {
    const tuple = field.resolve(block.get(row)) as Scalar[] | null;
    input.expect(tuple === null || new Set(tuple).size === tuple.length, "distinct values");
  }
}
