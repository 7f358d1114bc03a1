import fs from "node:fs";
import { ignoringErrors, writeAt } from "./disk.ts";
import { HEAD_BYTES, type LogContents, recordOf } from "./records.ts";

/** A log that is open for appending. */
export class Log {
  readonly #file: number;
  readonly #salt: number;
  #size: number;
  /** Whether the file may have bytes beyond `#size`, or some that are not synced. */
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
    this.#isRagged = false;
  }

  close(): void {
    try {
      this.trim();
    } finally {
      fs.closeSync(this.#file);
    }
  }
}
