import { allocateText, viewOf } from "../columns/vectors/text.ts";
import { MAX_TEXT_BYTES } from "../internal/limits.ts";

/** Bytes that grow at their end. */
export class TextBuffer {
  bytes: Uint8Array = new Uint8Array(16);
  view: DataView = viewOf(this.bytes);
  size = 0;

  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    const bytes = allocateText(Math.max(size, Math.min(2 * this.bytes.length, MAX_TEXT_BYTES)));
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.reserve(this.size + end - start);
    for (let at = start; at < end; at++) this.bytes[this.size++] = source[at];
  }
}
