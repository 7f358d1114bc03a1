// Bytes that arrive in pieces.
import { expectInput, unexpected } from "../internal/errors.ts";
import { checkBytes } from "./guard.ts";
import type { ProgressOpts } from "./options.ts";

/** Where a reader can take its bytes from. */
export type ByteSource = ReadableStream<Uint8Array> | Blob | Response | AsyncIterable<Uint8Array>;

/** The most bytes that a reader gets at once, so that it can be stopped and holds little. */
export const PIECE_BYTES = 2 ** 20;
/** How long reading may keep timers and events, and so a signal, waiting. */
const MAX_BUSY_MS = 50;

interface Supply {
  readonly next: () => Promise<{ done?: boolean; value?: unknown }>;
  readonly close: () => unknown;
  /** The number of bytes, if it is known. */
  readonly size?: number;
}

function supplyOf(source: ByteSource): Supply {
  const expected = "a ReadableStream, Blob, Response or async iterable of bytes";
  expectInput(typeof source === "object" && source !== null, expected, source);
  if ("getReader" in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  if (Symbol.asyncIterator in source) {
    const iterator = source[Symbol.asyncIterator]();
    return { next: () => iterator.next(), close: () => iterator.return?.() };
  }
  if ("stream" in source) return { ...supplyOf(source.stream()), size: source.size };
  if (!("headers" in source)) unexpected("INVALID_INPUT", expected, source);
  const { ok, status, headers, body, bodyUsed } = source;
  expectInput(ok, "a response with a status of success", status);
  expectInput(!bodyUsed, "a response whose body is unread", source);
  // The length of a compressed response is not that of its body.
  const size = headers.has("content-encoding") ? 0 : Number(headers.get("content-length"));
  return { ...supplyOf(body ?? new Blob([])), size };
}

/** The next piece, unless `signal` is aborted first: a source may stall for good. */
function nextOf(supply: Supply, signal: AbortSignal | undefined): ReturnType<Supply["next"]> {
  if (!signal) return supply.next();
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    signal.addEventListener("abort", abort);
    Promise.resolve(supply.next()).then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Gives each piece to `take` until that returns false. Progress stays below 1. */
export async function forEachPiece(
  source: ByteSource,
  { signal, onProgress }: ProgressOpts,
  take: (piece: Uint8Array) => boolean,
): Promise<void> {
  const supply = supplyOf(source);
  let taken = 0;
  let lastPause = Date.now();
  try {
    for (let step = await nextOf(supply, signal); !step.done; step = await nextOf(supply, signal)) {
      const bytes = checkBytes(step.value);
      for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
        const piece = bytes.subarray(start, start + PIECE_BYTES);
        if (!take(piece)) return;
        taken += piece.length;
        if (supply.size && taken < supply.size) onProgress?.(taken / supply.size);
        if (Date.now() - lastPause > MAX_BUSY_MS) {
          await new Promise((resolve) => setTimeout(resolve));
          lastPause = Date.now();
        }
        signal?.throwIfAborted();
      }
    }
  } finally {
    const closed = Promise.resolve(supply.close()).catch(() => {});
    // A stalled source would never finish closing.
    if (!signal?.aborted) await closed;
  }
}
