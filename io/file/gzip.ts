import type { Transform } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import { isRecord } from "../../internal/shapes.ts";
import { blame } from "../guard.ts";
import type { Pieces } from "./pieces.ts";

const chunkSize = 1 << 18;

/** What `stream` makes of `pieces`. It is done with each piece before the next is asked for. */
async function* through(stream: Transform, pieces: Pieces): AsyncGenerator<Uint8Array> {
  // A stream that has failed never calls back.
  let resume = () => {};
  stream.once("close", () => resume());
  async function feed() {
    for await (const piece of pieces) {
      if (stream.destroyed) return;
      await new Promise<void>((resolve) => {
        resume = resolve;
        stream.write(piece, () => resolve());
      });
    }
    stream.end();
  }
  const feeding = feed().catch((error) => stream.destroy(error));
  try {
    for await (const { buffer, byteOffset, length } of stream) {
      yield new Uint8Array(buffer, byteOffset, length);
    }
  } finally {
    stream.destroy();
    await feeding;
  }
}

export function gzip(pieces: Pieces): AsyncIterable<Uint8Array> {
  return through(createGzip({ chunkSize }), pieces);
}

export async function* gunzip(pieces: Pieces): AsyncGenerator<Uint8Array> {
  try {
    yield* through(createGunzip({ chunkSize }), pieces);
  } catch (error) {
    const isDamage = isRecord(error) && `${error.code}`.startsWith("Z_");
    if (isDamage) blame("gzip", error);
    throw error;
  }
}
