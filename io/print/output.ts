import { viewOf } from "../../columns/vectors/text.ts";
import { MAX_UNIT_BYTES, putUnit } from "../../columns/vectors/text_encode.ts";
import { checkLimit } from "../../internal/errors.ts";
import { MAX_TEXT_BYTES } from "../../internal/limits.ts";

/** Copies go by whole words, and so may read and write this far past their end. */
const OVERRUN = 4;

/** Bytes that are being written, in a buffer that grows. */
export class Output {
  bytes: Uint8Array = new Uint8Array(64);
  view: DataView = viewOf(this.bytes);
  size = 0;

  /** Makes room for `count` more bytes. This may replace `bytes` and `view`. */
  reserve(count: number): void {
    const needed = this.size + count + OVERRUN;
    if (needed > this.bytes.length) this.#grow(needed);
  }

  #grow(needed: number): void {
    checkLimit(needed, MAX_TEXT_BYTES, "bytes of text in neighbouring rows");
    const bytes = new Uint8Array(Math.min(2 * needed, MAX_TEXT_BYTES));
    bytes.set(this.written());
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Valid until the next write. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }

  /** Codes each UTF-16 unit on its own, as a text vector does. */
  putUnits(text: string): void {
    this.reserve(MAX_UNIT_BYTES * text.length);
    const bytes = this.bytes;
    let at = this.size;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit < 0x80) bytes[at++] = unit;
      else at = putUnit(unit, bytes, at);
    }
    this.size = at;
  }

  putUTF8(text: string): void {
    this.reserve(MAX_UNIT_BYTES * text.length);
    this.size += encoder.encodeInto(text, this.bytes.subarray(this.size)).written;
  }

  /** Appends the bytes `[start, end)` of another. */
  putPart(source: Output, start: number, end: number): void {
    const count = end - start;
    this.reserve(count);
    const from = source.view;
    const to = this.view;
    const at = this.size;
    for (let i = 0; i < count; i += 4) to.setInt32(at + i, from.getInt32(start + i, true), true);
    this.size = at + count;
  }
}

const encoder = new TextEncoder();
