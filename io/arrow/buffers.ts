import { CompressionType } from "@uwdata/flechette";
import { viewOf } from "../../columns/vectors/text.ts";
import type { ArrayType } from "../../internal/scratch.ts";
import { decompressLZ4Frame } from "../codecs/lz4.ts";
import { decompressZstd } from "../codecs/zstd.ts";
import { checkWithin } from "./flatbuffer.ts";
import type { Message } from "./messages.ts";

/** Each codec, with the most that one of its bytes can stand for. */
const CODECS = new Map<number, { decompress: typeof decompressZstd; maxRatio: number }>([
  [CompressionType.LZ4_FRAME, { decompress: decompressLZ4Frame, maxRatio: 2 ** 8 }],
  [CompressionType.ZSTD, { decompress: decompressZstd, maxRatio: 2 ** 15 }],
]);

/** In place of the size of a buffer that compression would not shrink. */
const STORED = -1;

function decompressed(bytes: Uint8Array, id: number): Uint8Array {
  const codec = CODECS.get(id);
  if (!codec) throw new RangeError(`expected LZ4 or Zstandard, found the codec ${id}`);
  const size = Number(viewOf(bytes).getBigInt64(0, true));
  const rest = bytes.subarray(8);
  if (size === STORED) return rest;
  checkWithin("a compressed buffer", 0, size, rest.length * codec.maxRatio);
  return size === 0 ? new Uint8Array() : codec.decompress(rest, size);
}

/** Hands out the arrays and buffers of a message in their order. */
export class Buffers {
  readonly message: Message;
  #nodes = 0;
  #buffers = 0;
  #variadics = 0;

  constructor(message: Message) {
    this.message = message;
  }

  node(): { length: number; nullCount: number } {
    checkWithin("the list of arrays", this.#nodes, 1, this.message.nodes.length);
    const [length, nullCount] = this.message.nodes[this.#nodes++];
    checkWithin("an array", 0, length, Number.MAX_SAFE_INTEGER);
    return { length, nullCount };
  }

  /** How many buffers of text an array of views has. */
  variadicCount(): number {
    const count = this.message.variadicCounts[this.#variadics++] ?? 0;
    checkWithin("the list of buffers", this.#buffers, count, this.message.buffers.length);
    return count;
  }

  skip(count: number): void {
    this.#buffers += count;
  }

  /** The next buffer, which must have at least `count` elements. */
  take<T>(type: ArrayType<T>, count = 0): T {
    const { buffers, body, codec } = this.message;
    checkWithin("the list of buffers", this.#buffers, 1, buffers.length);
    const [start, size] = buffers[this.#buffers++];
    checkWithin("a buffer", start, size, body.length);
    let bytes = body.subarray(start, start + size);
    if (codec !== undefined && size > 0) bytes = decompressed(bytes, codec);
    if (bytes.byteOffset % type.BYTES_PER_ELEMENT !== 0) bytes = new Uint8Array(bytes);
    const length = Math.floor(bytes.length / type.BYTES_PER_ELEMENT);
    checkWithin("an array", 0, count, length);
    return new type(bytes.buffer as ArrayBuffer, bytes.byteOffset, length);
  }
}
