// The bytes of an open file, in the forms that readers ask for.
import type { FileHandle } from "node:fs/promises";
import { joinParts } from "../../internal/bytes.ts";
import type { ProgressOpts } from "../options.ts";
import { gunzip } from "./gzip.ts";
import { PIECE_BYTES, piecesOfFile, readBytes } from "./pieces.ts";

/** A file for one reader, who uses one of `pieces`, `whole` and `slice`. */
export class FileSource {
  /** As stored; 0 for a pipe. */
  readonly byteLength: number;
  readonly #file: FileHandle;
  readonly #isGzip: boolean;
  readonly #opts: ProgressOpts;
  readonly #unread: AsyncGenerator<Uint8Array>;
  readonly #peeked: Uint8Array[] = [];
  #taken = 0;

  constructor(file: FileHandle, byteLength: number, isGzip: boolean, opts: ProgressOpts) {
    this.#file = file;
    this.byteLength = byteLength;
    this.#isGzip = isGzip;
    this.#opts = opts;
    this.#unread = isGzip ? gunzip(this.#stored()) : this.#stored();
  }

  async *#stored(): AsyncGenerator<Uint8Array> {
    for await (const piece of piecesOfFile(this.#file)) {
      this.#taken += piece.length;
      yield piece;
    }
  }

  /** Whether about the first megabyte has this byte. `pieces` still gives all. */
  async startHas(byte: number): Promise<boolean> {
    for (let size = 0; size < PIECE_BYTES;) {
      const { done, value } = await this.#unread.next();
      if (done) break;
      this.#peeked.push(value);
      if (value.includes(byte)) return true;
      size += value.length;
    }
    return false;
  }

  /** The contents in order. Progress is the share of the stored bytes that the reader has taken. */
  async *pieces(): AsyncGenerator<Uint8Array> {
    const { onProgress, signal } = this.#opts;
    for (const source of [this.#peeked.splice(0), this.#unread]) {
      for await (const piece of source) {
        signal?.throwIfAborted();
        yield piece;
        onProgress?.(this.#taken / this.byteLength);
      }
    }
  }

  /** Ends any reading ahead. The file itself stays open. */
  async stop(): Promise<void> {
    await this.#unread.return(undefined);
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
