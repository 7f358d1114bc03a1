import { bytesOf } from "../../internal/bytes.ts";
import { expectInput } from "../../internal/errors.ts";
import { isCount, isRecord } from "../../internal/shapes.ts";
import { checkBytes } from "../guard.ts";

/** A file that is read a range at a time. */
export interface ByteSource {
  /** The size of the file. */
  readonly byteLength: number;
  /** The bytes from `start` up to `end`. */
  slice(
    start: number,
    end: number,
  ): Uint8Array | ArrayBufferLike | Promise<Uint8Array | ArrayBufferLike>;
}

function isSource(given: unknown): given is ByteSource {
  return isRecord(given) && !bytesOf(given) && !ArrayBuffer.isView(given) &&
    isCount(given.byteLength) && typeof given.slice === "function";
}

export function sourceOf(given: unknown): ByteSource {
  if (isSource(given)) return given;
  // The caller may reuse the bytes while the reading waits.
  const bytes = new Uint8Array(checkBytes(given));
  return { byteLength: bytes.length, slice: (start, end) => bytes.subarray(start, end) };
}

export async function readRange(source: ByteSource, start: number, end: number) {
  const bytes = checkBytes(await source.slice(start, end));
  expectInput(bytes.length === end - start, `${end - start} bytes of the file`, bytes.length);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}
