// The runtime's own codecs, reached without an import so that browsers can load this file.
import type { Scratch } from "../../internal/scratch.ts";

/** Gives exactly `size` bytes, which may lie in `scratch`, or throws. */
export type Decompress = (input: Uint8Array, size: number, scratch?: Scratch) => Uint8Array;

type Method = "gunzipSync" | "brotliDecompressSync" | "zstdDecompressSync";
type Inflate = (input: Uint8Array, opts: object) => Uint8Array;

interface Host {
  readonly process?: { getBuiltinModule?(name: string): Partial<Record<Method, Inflate>> };
}

const MIN_CHUNK_BYTES = 64;
/** A declared size may be false, so no more than this is allocated ahead of the data. */
const MAX_CHUNK_BYTES = 2 ** 24;

export function checkSize(found: number, size: number): void {
  if (found === size) return;
  throw new RangeError(`expected ${size} bytes after decompressing, found ${found}`);
}

/** A decompressor of `node:zlib`, if the runtime has it. */
export function nativeCodec(method: Method): Decompress | undefined {
  const inflate = (globalThis as Host).process?.getBuiltinModule?.("node:zlib")[method];
  return inflate && ((input, size) => {
    const chunkSize = Math.min(size + MIN_CHUNK_BYTES, MAX_CHUNK_BYTES);
    const output = inflate(input, { chunkSize, maxOutputLength: size + 1 });
    checkSize(output.length, size);
    return new Uint8Array(output.buffer, output.byteOffset, size);
  });
}
