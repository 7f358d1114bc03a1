import { randomUUID } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { chown, type FileHandle, open, rename, rm, stat } from "node:fs/promises";
import { dirname, sep } from "node:path";
import { closing, type Pieces, piecesOfFile } from "./pieces.ts";

const nothing = () => undefined;

/** What is at `target`, if anything. Fails if that may not be written. */
async function statWritable(target: string): Promise<Stats | undefined> {
  const old = await stat(target).catch((error) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (!old?.isFile()) return undefined;
  // The system would let root write to it.
  if ((old.mode & 0o222) === 0) {
    const error = new Error(`EACCES: the file is read-only, open '${target}'`);
    throw Object.assign(error, { code: "EACCES", syscall: "open", path: target });
  }
  // A rename asks only for the folder's permission, so this asks for the file's.
  await (await open(target, constants.O_WRONLY)).close();
  return old;
}

async function writeWhole(file: FileHandle, bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) {
    at += (await file.write(bytes, at, bytes.length - at)).bytesWritten;
  }
}

/** Writes each piece while the next is made, and syncs. */
async function writePieces(file: FileHandle, pieces: Pieces): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    for await (const piece of pieces) {
      await writing;
      writing = writeWhole(file, piece);
      // A failure is reported where this is next awaited.
      writing.catch(nothing);
    }
  } finally {
    await writing;
  }
  await file.sync();
}

/** Gives a file the owner and mode of `old`. False if the system will not have that. */
async function inherit(file: FileHandle, path: string, old: Stats): Promise<boolean> {
  const { uid, gid } = await file.stat();
  if (uid !== old.uid || gid !== old.gid) {
    const isOwned = await chown(path, old.uid, old.gid).then(() => true, () => false);
    if (!isOwned) return false;
  }
  // A change of owner clears some bits of the mode, so it comes first.
  await file.chmod(old.mode & 0o7777);
  return true;
}

async function copyOver(target: string, temporary: string): Promise<void> {
  await closing(await open(temporary, "r"), async (source) => {
    const file = await open(target, constants.O_WRONLY | constants.O_TRUNC);
    await closing(file, () => writePieces(file, piecesOfFile(source)));
  });
}

/**
 * Writes a temporary file, syncs it, and renames it over `target`, whose owner and mode stay. Only
 * root can give a file away, so another user's file is overwritten with the finished one instead.
 */
export async function replaceFile(target: string, pieces: Pieces): Promise<void> {
  const old = await statWritable(target);
  const temporary = `${dirname(target)}${sep}.${randomUUID()}.tmp`;
  const file = await open(temporary, "wx", old ? 0o600 : 0o666);
  try {
    const canRename = await closing(file, async () => {
      await writePieces(file, pieces);
      return !old || await inherit(file, temporary, old);
    });
    if (canRename) await rename(temporary, target);
    else await copyOver(target, temporary);
  } finally {
    await rm(temporary, { force: true });
  }
  // This makes the rename itself last. Windows cannot open a folder, and does not need to.
  const folder = await open(dirname(target), "r").catch(nothing);
  await folder?.sync().catch(nothing);
  await folder?.close();
}
