// File operations that last. They are synchronous, since a write to a table is.
import fs from "node:fs";
import { dirname } from "node:path";
import process from "node:process";

/** Some systems refuse a single read or write of 2 GB. */
const MAX_TRANSFER = 2 ** 30;

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as { code?: string } | undefined)?.code ?? "");
}

/** For tidying up, where a failure must not hide what led to it. */
export function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch {
    // The next opener tidies up in turn.
  }
}

function withFile<T>(path: string, flags: string, work: (file: number) => T): T {
  const file = fs.openSync(path, flags);
  try {
    return work(file);
  } finally {
    fs.closeSync(file);
  }
}

export function readWhole(path: string): Uint8Array {
  return withFile(path, "r", (file) => {
    const bytes = new Uint8Array(fs.fstatSync(file).size);
    for (let at = 0; at < bytes.length;) {
      const read = fs.readSync(file, bytes, at, Math.min(bytes.length - at, MAX_TRANSFER), at);
      if (read === 0) return bytes.subarray(0, at);
      at += read;
    }
    return bytes;
  });
}

export function writeAt(file: number, bytes: Uint8Array, position: number): void {
  for (let at = 0; at < bytes.length;) {
    at += fs.writeSync(file, bytes, at, Math.min(bytes.length - at, MAX_TRANSFER), position + at);
  }
}

/** Syncing a file does not make its name last: that takes a sync of its folder. */
export function syncFolder(folder: string): void {
  // Windows cannot open a folder.
  if (process.platform === "win32") return;
  try {
    withFile(folder, "r", fs.fsyncSync);
  } catch (error) {
    // This file system has no such sync.
    if (!hasCode(error, "EINVAL", "ENOTSUP")) throw error;
  }
}

export function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  const parent = dirname(folder);
  if (parent !== folder) makeFolder(parent);
  fs.mkdirSync(folder, { recursive: true });
  syncFolder(parent);
}

export function writeWhole(path: string, bytes: Uint8Array, mode?: number): void {
  withFile(path, "w", (file) => {
    if (mode !== undefined) fs.fchmodSync(file, mode & 0o777);
    writeAt(file, bytes, 0);
    fs.fsyncSync(file);
  });
}

/** The name of a file until it is complete. */
export function draftOf(path: string): string {
  return `${path}.new`;
}

/** Gives a complete draft its name, which a rename does in one step. */
export function publish(path: string): void {
  fs.renameSync(draftOf(path), path);
  syncFolder(dirname(path));
}

/** Whenever this is stopped, `path` has the old bytes or the new. It keeps its mode. */
export function replaceWhole(path: string, bytes: Uint8Array): void {
  try {
    writeWhole(draftOf(path), bytes, fs.statSync(path, { throwIfNoEntry: false })?.mode);
    publish(path);
  } catch (error) {
    ignoringErrors(() => fs.unlinkSync(draftOf(path)));
    throw error;
  }
}
