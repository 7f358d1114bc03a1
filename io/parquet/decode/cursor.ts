import { viewOf } from "../../../columns/vectors/text.ts";

const MAX_VARINT_BYTES = 10;

/** Throws unless the file is sound. The reader reports this as the cause of its own error. */
export function expectSound(isSound: unknown, expected: string, found: unknown): asserts isSound {
  if (!isSound) throw new RangeError(`expected ${expected}, found ${found}`);
}

/** Reads bytes in order, and never beyond their end. */
export class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  offset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Throws unless there are `size` more bytes. */
  expect(size: number): void {
    if (size >= 0 && size <= this.remaining) return;
    throw new RangeError(`expected ${size} more bytes, found ${this.remaining}`);
  }

  /** Passes over `size` bytes, and gives the position of the first. */
  skip(size: number): number {
    this.expect(size);
    this.offset += size;
    return this.offset - size;
  }

  take(size: number): Uint8Array {
    return this.bytes.subarray(this.skip(size), this.offset);
  }

  /** The bytes after a 32-bit length. */
  takeSized(): Uint8Array {
    return this.take(this.view.getUint32(this.skip(4), true));
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** An unsigned integer of up to 32 bits, seven in a byte. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 32; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    throw new RangeError("expected a count of 32 bits, found a longer one");
  }

  /** A signed integer of up to 64 bits, as two words. */
  zigzag(): { low: number; high: number } {
    let low = 0;
    let high = 0;
    for (let shift = 0; shift < 7 * MAX_VARINT_BYTES; shift += 7) {
      const byte = this.byte();
      const bits = byte & 0x7f;
      if (shift < 32) low |= bits << shift;
      if (shift >= 28) high |= shift < 32 ? bits >>> 32 - shift : bits << shift - 32;
      if (byte >= 0x80) continue;
      const sign = -(low & 1);
      return { low: (low >>> 1 | high << 31) ^ sign, high: high >>> 1 ^ sign };
    }
    throw new RangeError("expected an integer of 64 bits, found a longer one");
  }
}
