import { fail } from "./errors.ts";
import type { NumberArray, NumberArrayType } from "./lanes.ts";
import type { CellBudget } from "./limits.ts";
import { isWide, textFromUnits, unitsFromText } from "./text.ts";

// Arrays are copied as they lie in memory: every host with a JavaScript engine that we support is
// little-endian.

/** A view of the bytes of a buffer or a typed array; undefined for anything else. */
export function bytesOf(given: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(given)) {
    return new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
  }
  const isBuffer = Object.prototype.toString.call(given).endsWith("ArrayBuffer]");
  return isBuffer ? new Uint8Array(given as ArrayBuffer) : undefined;
}

/** Collects the parts of a binary snapshot. Arrays are not copied until {@linkcode finish}. */
export class ByteWriter {
  length = 0;
  readonly #parts: (ArrayBufferView | number)[] = [];

  u8(value: number): void {
    this.#parts.push(value);
    this.length++;
  }

  u32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.u8((value >>> shift) & 0xff);
  }

  f64(value: number): void {
    this.array(Float64Array.of(value));
  }

  array(values: ArrayBufferView): void {
    this.#parts.push(values);
    this.length += values.byteLength;
  }

  text(text: string): void {
    const units = isWide(text) ? new Uint16Array(text.length) : new Uint8Array(text.length);
    this.u8(units.BYTES_PER_ELEMENT);
    this.u32(text.length);
    this.array(unitsFromText(text, units));
  }

  finish(): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(this.length);
    let position = 0;
    for (const part of this.#parts) {
      if (typeof part === "number") {
        bytes[position++] = part;
      } else {
        bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), position);
        position += part.byteLength;
      }
    }
    return bytes;
  }
}

/** Reads what {@linkcode ByteWriter} wrote, never past the end and never sharing the input. */
export class ByteReader {
  readonly budget: CellBudget;
  /** The column being read, for messages. */
  column?: string;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #position = 0;

  constructor(bytes: Uint8Array, budget: CellBudget) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.budget = budget;
  }

  get remaining(): number {
    return this.#bytes.length - this.#position;
  }

  /** Refuses the snapshot unless `condition` holds. */
  expect(condition: unknown, expected: string): void {
    if (condition) return;
    fail("INVALID_SNAPSHOT", `expected ${expected} near byte ${this.#position}`, {
      column: this.column,
    });
  }

  u8(): number {
    return this.#bytes[this.#advance(1)];
  }

  u32(): number {
    return this.#view.getUint32(this.#advance(4), true);
  }

  f64(): number {
    return this.#view.getFloat64(this.#advance(8), true);
  }

  buffer(byteLength: number): ArrayBuffer {
    const start = this.#advance(byteLength);
    return new Uint8Array(this.#bytes.subarray(start, start + byteLength)).buffer;
  }

  array(type: NumberArrayType, length: number): NumberArray {
    return new type(this.buffer(length * type.BYTES_PER_ELEMENT));
  }

  text(): string {
    const width = this.u8();
    this.expect(width === 1 || width === 2, "characters of 1 or 2 bytes");
    const buffer = this.buffer(this.u32() * width);
    return textFromUnits(width === 1 ? new Uint8Array(buffer) : new Uint16Array(buffer));
  }

  #advance(count: number): number {
    if (count > this.remaining) this.expect(false, `${count} more bytes, not ${this.remaining},`);
    return (this.#position += count) - count;
  }
}
