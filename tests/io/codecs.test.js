import { throws } from "node:assert";
import { describe, it } from "node:test";
import {
  decompressLZ4Block,
  decompressLZ4Frame,
  decompressLZ4Hadoop,
} from "../../io/codecs/lz4.ts";
import { decompressSnappy } from "../../io/codecs/snappy.ts";
import { decompressZstd, decompressZstdPlainly } from "../../io/codecs/zstd.ts";
import { same } from "../support.js";

const textOf = (bytes) => new TextDecoder().decode(bytes);

/** "ab", 6 bytes from 2 back, and "c". */
const BLOCK = [0x22, 97, 98, 2, 0, 0x10, 99];
/** A Zstandard frame with one run of five "a". */
const RUN = [0x28, 0xb5, 0x2f, 0xfd, 0x20, 5, 0x2b, 0, 0, 97];

describe("codecs", () => {
  const frame = [4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0, 7, 0, 0, 0, ...BLOCK];
  const cases = [
    [decompressSnappy, [11, 4, 97, 98, 1, 2, 6, 2, 0, 11, 4, 0, 0, 0], "abababababa"],
    [decompressLZ4Block, BLOCK, "ababababc"],
    [decompressLZ4Hadoop, BLOCK, "ababababc"],
    [decompressLZ4Hadoop, [0, 0, 0, 9, 0, 0, 0, 7, ...BLOCK], "ababababc"],
    [decompressLZ4Frame, [...frame, 1, 0, 0, 0x80, 100, 0, 0, 0, 0], "ababababcd"],
    [decompressZstd, [...RUN, ...RUN], "a".repeat(10)],
    [decompressZstdPlainly, [...RUN, ...RUN], "a".repeat(10)],
  ];
  for (const [decompress, bytes, text] of cases) {
    it(`${decompress.name} gives just the declared size of ${bytes.length} bytes`, () => {
      const input = Uint8Array.from(bytes);
      same(textOf(decompress(input, text.length)), text);
      throws(() => decompress(input, text.length - 1));
      throws(() => decompress(input, text.length + 1));
      throws(() => decompress(input.subarray(0, -1), text.length));
    });
  }
});
