import { fail } from "./errors.ts";
import { concat } from "./lanes.ts";
import { textFromUnits, unitsFromText } from "./text.ts";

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

/** A part of a binary snapshot that is not copied yet: one byte, an array, or a list of parts. */
export type Part = number | ArrayBufferView | readonly Part[];

export function textPart(text: string): Part {
  const units = unitsFromText(text);
  return [units.BYTES_PER_ELEMENT, Uint32Array.of(text.length), units];
}

export function joinParts(parts: readonly Part[]): Uint8Array<ArrayBuffer> {
  const leaves = (parts as unknown[]).flat(Infinity).map((part) => bytesOf(part) ?? [part]);
  return concat(Uint8Array, leaves) as Uint8Array<ArrayBuffer>;
}

interface ArrayType<T> {
  new (buffer: ArrayBuffer): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Reads the parts of a binary snapshot, never past the end and never sharing the input. */
export class ByteReader {
  /** The column being read, for messages. */
  column?: string;
  position = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length - this.position;
  }

  /** Refuses the snapshot unless `condition` holds. */
  expect(condition: unknown, expected: string): void {
    if (!condition) {
      fail("INVALID_SNAPSHOT", `expected ${expected} near byte ${this.position}`, this.column);
    }
  }

  array<T>(type: ArrayType<T>, length: number): T {
    const size = length * type.BYTES_PER_ELEMENT;
    this.expect(size <= this.remaining, "more bytes");
    const start = this.position;
    this.position += size;
    return new type(this.#bytes.slice(start, this.position).buffer);
  }

  u8(): number {
    return this.array(Uint8Array, 1)[0];
  }

  u32(): number {
    return this.array(Uint32Array, 1)[0];
  }

  f64(): number {
    return this.array(Float64Array, 1)[0];
  }

  text(): string {
    const type = [Uint8Array, Uint16Array][this.u8() - 1];
    this.expect(type, "text");
    return textFromUnits(this.array<Uint8Array | Uint16Array>(type, this.u32()));
  }
}
