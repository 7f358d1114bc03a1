// The bytes of an open file, in the forms that readers ask for.
import type { FileHandle } from "node:fs/promises";
import { joinParts } from "../../internal/bytes.ts";
import type { ProgressOpts } from "../options.ts";
import { gunzip } from "./gzip.ts";
import { piecesOfFile, readBytes } from "./pieces.ts";

/** A file for one reader, who uses one of `pieces`, `whole` and `slice`. */
export class FileSource {
  /** As stored; 0 for a pipe. */
  readonly byteLength: number;
  readonly #file: FileHandle;
  readonly #isGzip: boolean;
  readonly #opts: ProgressOpts;

  constructor(file: FileHandle, byteLength: number, isGzip: boolean, opts: ProgressOpts) {
    this.#file = file;
    this.byteLength = byteLength;
    this.#isGzip = isGzip;
    this.#opts = opts;
  }

  /** The contents in order. Progress is the share of the stored bytes that the reader has taken. */
  async *pieces(): AsyncGenerator<Uint8Array> {
    const { onProgress, signal } = this.#opts;
    const file = this.#file;
    let taken = 0;
    async function* stored() {
      for await (const piece of piecesOfFile(file)) {
        taken += piece.length;
        yield piece;
      }
    }
    for await (const piece of this.#isGzip ? gunzip(stored()) : stored()) {
      signal?.throwIfAborted();
      yield piece;
      onProgress?.(taken / this.byteLength);
    }
  }

  async whole(): Promise<Uint8Array> {
    if (!this.#isGzip && this.byteLength > 0) return await this.slice(0, this.byteLength);
    const pieces = [];
    for await (const piece of this.pieces()) pieces.push(piece);
    return joinParts(pieces);
  }

  /** The stored bytes `[start, end)`. */
  async slice(start: number, end: number = this.byteLength): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = await readBytes(this.#file, Math.min(end, this.byteLength) - start, start);
    this.#opts.signal?.throwIfAborted();
    return bytes;
  }
}
