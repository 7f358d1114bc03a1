import { Decompress as Stream } from "fzstd";
import { checkSize, nativeCodec } from "./native.ts";

/** Zstandard in plain JavaScript. */
export function decompressZstdPlainly(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let filled = 0;
  new Stream((piece) => {
    if (filled + piece.length > size) checkSize(filled + piece.length, size);
    output.set(piece, filled);
    filled += piece.length;
  }).push(input, true);
  checkSize(filled, size);
  return output;
}

/** The `size` bytes in Zstandard frames. */
export function decompressZstd(input: Uint8Array, size: number): Uint8Array {
  try {
    const output = nativeCodec("zstdDecompressSync")?.(input, size);
    if (output) return output;
  } catch {
    // Some runtimes stop after the first frame. Damage is reported by the second attempt.
  }
  return decompressZstdPlainly(input, size);
}
