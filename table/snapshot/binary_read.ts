import { Block } from "../../columns/block.ts";
import { readBitfield } from "../../columns/encodings/bits.ts";
import { readEncoding } from "../../columns/encodings/encodings.ts";
import type { Field } from "../../columns/field.ts";
import { Frame } from "../../columns/frame.ts";
import { Header } from "../../columns/header.ts";
import { Segment } from "../../columns/segment.ts";
import { FLAG_UNIQUE } from "../../columns/spec.ts";
import { fieldFromJSON } from "../../columns/wire.ts";
import { type Bitfield, hasBit } from "../../internal/bitfield.ts";
import { ByteReader, bytesOf } from "../../internal/bytes.ts";
import { isCount } from "../../internal/checks.ts";
import { checksum } from "../../internal/checksum.ts";
import { fail, reportingAs, unexpected } from "../../internal/errors.ts";
import { type CellBudget, MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { CHECKSUM_BYTES, FORMAT_VERSION, MAGIC } from "./binary_format.ts";
import { holdsBlock, holdsScalars } from "./binary_values.ts";

/** The contents and the revision. Nothing of the file is trusted, not even with a good checksum. */
export function frameFromBytes(given: unknown, budget: CellBudget): [Frame, number] {
  const input = open(given, budget);
  const revision = input.f64();
  input.expect(isCount(revision), "a revision");
  const header = reportingAs("INVALID_SNAPSHOT", [], () => readHeader(input));

  const lengths = Array.from(input.array(Uint32Array, input.u32()));
  input.expect(
    lengths.every((n) => n >= 1 && n <= MAX_SLAB_ROWS),
    `slabs of 1 to ${MAX_SLAB_ROWS} rows`,
  );
  budget.spend(lengths.reduce((rows, n) => rows + n, 0) * header.cellsPerRow);
  const columns = header.fields.map((field) => {
    input.column = field.name;
    if (field.dictionary) readDictionary(input, field);
    return lengths.map((length) => Segment.of(readBlock(input, field, length)));
  });
  input.column = undefined;
  input.expect(input.remaining === 0, "the checksum after the last column");

  const slabs = lengths.map((length, i) => ({
    length,
    segments: columns.map((column) => column[i]),
  }));
  return [new Frame(header, slabs), revision + 0];
}

/** Checks the envelope, and returns a reader of what is inside. */
function open(given: unknown, budget: CellBudget): ByteReader {
  const bytes = bytesOf(given) ??
    unexpected("INVALID_SNAPSHOT", "a Uint8Array or an ArrayBuffer", given);
  const body = bytes.subarray(0, Math.max(bytes.length - CHECKSUM_BYTES, 0));
  const input = new ByteReader(body, budget);
  input.expect(input.u32() === MAGIC, "the mark of a binary snapshot");
  const version = input.u32();
  if (version !== FORMAT_VERSION) {
    const problem = `expected format ${FORMAT_VERSION}, found version ${version}`;
    fail("INVALID_SNAPSHOT", `${problem}: the file is from a newer release, or damaged`);
  }
  if (new ByteReader(bytes.subarray(body.length), budget).u32() !== checksum(body)) {
    fail("INVALID_SNAPSHOT", "the checksum is wrong: the file is damaged or cut short");
  }
  return input;
}

function readHeader(input: ByteReader): Header {
  const text = input.text();
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch {
    // Refused just below.
  }
  const isPair = (entry: unknown) => Array.isArray(entry) && entry.length === 2;
  input.expect(Array.isArray(entries) && entries.every(isPair), "a schema of [name, spec] pairs");
  const pairs = entries as [string, unknown][];
  input.expect(new Map(pairs).size === pairs.length, "each column once");
  return new Header(pairs.map(([name, spec]) => fieldFromJSON(name, spec)));
}

function readDictionary(input: ByteReader, field: Field): void {
  const size = input.u32();
  // Entries differ, so each takes a byte at least.
  input.expect(size <= input.remaining, "a dictionary that fits the file");
  const entries = readEncoding(input, size);
  input.expect(holdsScalars(field.kind, entries), `entries that fit ${field.kind.name}`);
  for (const entry of entries.decode()) field.store(entry);
  input.expect(field.dictionary!.size === size, "each entry once");
}

function readBlock(input: ByteReader, field: Field, length: number): Block {
  const { layout, isNullable, spec } = field;
  const hasNulls = input.u8();
  input.expect(hasNulls <= Number(isNullable), isNullable ? "0 or 1 for the nulls" : "no nulls");
  const nulls = hasNulls ? readBitfield(input, length) : undefined;
  const starts = layout.shape === "tuple" ? readStarts(input, field, length, nulls) : undefined;
  const data = readEncoding(input, starts ? starts[length] : length * layout.width);
  const block = new Block(layout, length, data, nulls, starts);
  input.expect(holdsBlock(field, block), `values that fit ${field.kind.name}`);
  for (let row = 0; starts && spec.flags & FLAG_UNIQUE && row < length; row++) {
    const tuple = field.resolve(block.get(row)) as Scalar[] | null;
    input.expect(!tuple || new Set(tuple).size === tuple.length, "tuples without repeats");
  }
  return block;
}

function readStarts(
  input: ByteReader,
  { size }: Field,
  length: number,
  nulls?: Bitfield,
): Uint32Array {
  const sizes = readEncoding(input, length).decode();
  const starts = new Uint32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const count = sizes[row];
    const [min, max] = nulls && hasBit(nulls, row) ? [0, 0] : size;
    input.expect(isCount(count) && count >= min && count <= max, "tuples within the cardinality");
    input.budget.spend(Math.max(count as number - 1, 0));
    input.expect(
      starts[row] + (count as number) < 2 ** 32,
      "fewer than 2 ** 32 elements in a slab",
    );
    starts[row + 1] = starts[row] + (count as number);
  }
  return starts;
}
