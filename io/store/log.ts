import fs from "node:fs";
import { ignoringErrors, writeAt } from "./disk.ts";
import { HEAD_BYTES, type LogContents, recordOf } from "./records.ts";

/**
 * A sync is quicker if the file keeps its size. So a log of this many bytes grows by a further
 * eighth of zeros, up to as many, which the next records overwrite.
 */
const ROOM_BYTES = 2 ** 15;

/** A log that is open for appending. */
export class Log {
  readonly #file: number;
  readonly #salt: number;
  #size: number;
  /** Where the zeros after the records end. */
  #roomEnd = 0;
  /** Whether the file may have other bytes beyond `#size`, or some that are not synced. */
  #isRagged = true;

  constructor(path: string, { salt, end }: LogContents) {
    this.#file = fs.openSync(path, "r+");
    this.#salt = salt;
    this.#size = end;
  }

  /** The bytes of its records. */
  get byteLength(): number {
    return this.#size - HEAD_BYTES;
  }

  /** The record is on disk if this returns, and is taken back if it throws. */
  append(parts: readonly Uint8Array[]): void {
    const record = recordOf(parts, this.#salt);
    this.trim();
    try {
      writeAt(this.#file, record, this.#size);
      this.#makeRoom(this.#size + record.length);
      // This syncs the file's new size too, though not its times.
      fs.fdatasyncSync(this.#file);
    } catch (error) {
      this.#isRagged = true;
      ignoringErrors(() => this.trim());
      throw error;
    }
    this.#size += record.length;
  }

  /** Drops the records, once a snapshot has them all. */
  clear(): void {
    this.#size = HEAD_BYTES;
    this.#isRagged = true;
    this.trim();
  }

  /** Cuts off what follows the last whole record. Until that succeeds, nothing is appended. */
  trim(): void {
    if (!this.#isRagged) return;
    fs.ftruncateSync(this.#file, this.#size);
    fs.fsyncSync(this.#file);
    this.#roomEnd = 0;
    this.#isRagged = false;
  }

  close(): void {
    try {
      this.#isRagged ||= this.#roomEnd > this.#size;
      this.trim();
    } finally {
      fs.closeSync(this.#file);
    }
  }

  #makeRoom(end: number): void {
    if (end < ROOM_BYTES || end <= this.#roomEnd) return;
    const zeros = new Uint8Array(Math.min(Math.floor(end / 8), ROOM_BYTES));
    writeAt(this.#file, zeros, end);
    this.#roomEnd = end + zeros.length;
  }
}
