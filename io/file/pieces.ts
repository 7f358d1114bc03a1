// Reading an open file.
import type { FileHandle } from "node:fs/promises";

/** The contents of a file. A piece need only last until the one after the next is asked for. */
export type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export const PIECE_BYTES = 1 << 20;
/** A system call takes no more. */
const MAX_READ_BYTES = 1 << 30;

/** Runs `work` on an open file, and closes it. */
export async function closing<T>(
  file: FileHandle,
  work: (file: FileHandle) => Promise<T>,
): Promise<T> {
  try {
    return await work(file);
  } finally {
    await file.close();
  }
}

/** Up to `count` bytes from `start`, or from where the last read ended. Fewer only at the end. */
export async function readBytes(
  file: FileHandle,
  count: number,
  start?: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(count);
  let size = 0;
  while (size < count) {
    const position = start === undefined ? null : start + size;
    const wanted = Math.min(count - size, MAX_READ_BYTES);
    const { bytesRead } = await file.read(bytes, size, wanted, position);
    if (bytesRead === 0) return bytes.slice(0, size);
    size += bytesRead;
  }
  return bytes;
}

/** The rest of a file, which may be a pipe. Each piece has memory of its own. */
export async function* piecesOfFile(file: FileHandle): AsyncGenerator<Uint8Array> {
  // A read of a pipe may never end, and closing would wait for it.
  const readsAhead = (await file.stat()).isFile();
  let next: Promise<Uint8Array> | undefined;
  for (;;) {
    const piece = await (next ?? readBytes(file, PIECE_BYTES));
    if (piece.length === 0) return;
    if (readsAhead) {
      next = readBytes(file, PIECE_BYTES);
      // A reader that stops here never asks how this went.
      next.catch(() => {});
    }
    yield piece;
  }
}
