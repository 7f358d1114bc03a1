// LZ4 as a bare block, in the standard frames of Arrow, and in the frames of Hadoop.
import { viewOf } from "../../columns/vectors/text.ts";
import { checkSize } from "./native.ts";

const FRAME_MAGIC = 0x184d2204;
const HAS_DICTIONARY_ID = 1;
const HAS_CONTENT_CHECKSUM = 4;
const HAS_CONTENT_SIZE = 8;
const HAS_BLOCK_CHECKSUMS = 16;
const MIN_MATCH = 4;
/** No byte of a block stands for more than this many. */
const MAX_RATIO = 255;
/** From this many bytes on, a call into the host copies faster than a loop over bytes. */
const LONG_RUN = 32;

function damaged(): never {
  throw new RangeError("the LZ4 data is damaged");
}

function allocate(input: Uint8Array, size: number): Uint8Array {
  return size > MAX_RATIO * input.length ? damaged() : new Uint8Array(size);
}

/** Writes a block's bytes from `to` on, and returns where they end. */
function expandBlock(input: Uint8Array, output: Uint8Array, to: number): number {
  for (let at = 0; at < input.length;) {
    const token = input[at++];
    let literals = token >> 4;
    for (let more = literals === 15; more; more = input[at++] === 255) literals += input[at];
    if (!(at + literals <= input.length && to + literals <= output.length)) damaged();
    if (literals >= LONG_RUN) output.set(input.subarray(at, at + literals), to);
    else for (let i = 0; i < literals; i++) output[to + i] = input[at + i];
    at += literals;
    to += literals;
    if (at === input.length) break;

    const distance = input[at] | input[at + 1] << 8;
    at += 2;
    let length = (token & 15) + MIN_MATCH;
    for (let more = (token & 15) === 15; more; more = input[at++] === 255) length += input[at];
    if (!(distance > 0 && distance <= to && to + length <= output.length)) damaged();
    const from = to - distance;
    if (length >= LONG_RUN && distance >= length) output.copyWithin(to, from, from + length);
    else for (let i = 0; i < length; i++) output[to + i] = output[from + i];
    to += length;
  }
  return to;
}

/** The `size` bytes in one bare block. */
export function decompressLZ4Block(input: Uint8Array, size: number): Uint8Array {
  const output = allocate(input, size);
  checkSize(expandBlock(input, output, 0), size);
  return output;
}

/** The `size` bytes in standard frames. Checksums are passed over. */
export function decompressLZ4Frame(input: Uint8Array, size: number): Uint8Array {
  const output = allocate(input, size);
  const view = viewOf(input);
  let at = 0;
  let to = 0;
  const nextWord = () => (at += 4) > input.length ? damaged() : view.getUint32(at - 4, true);
  while (at < input.length) {
    if (nextWord() !== FRAME_MAGIC) damaged();
    const flags = input[at];
    at += 3 + (flags & HAS_CONTENT_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY_ID ? 4 : 0);
    for (let word = nextWord(); word !== 0; word = nextWord()) {
      const length = word & 0x7fffffff;
      const block = input.subarray(at, at + length);
      const isStored = word !== length;
      if (isStored && to + length > size) damaged();
      if (isStored) output.set(block, to);
      to = isStored ? to + length : expandBlock(block, output, to);
      at += length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
    }
    if (flags & HAS_CONTENT_CHECKSUM) nextWord();
  }
  checkSize(to, size);
  return output;
}

/** The `size` bytes in Hadoop's frames or, as some writers have it under that name, a bare block. */
export function decompressLZ4Hadoop(input: Uint8Array, size: number): Uint8Array {
  const view = viewOf(input);
  const blocks: Uint8Array[] = [];
  let declared = 0;
  let at = 0;
  while (at + 8 <= input.length) {
    declared += view.getUint32(at);
    const end = at + 8 + view.getUint32(at + 4);
    blocks.push(input.subarray(at + 8, end));
    at = end;
  }
  if (at !== input.length || declared !== size) return decompressLZ4Block(input, size);
  const output = allocate(input, size);
  checkSize(blocks.reduce((to, block) => expandBlock(block, output, to), 0), size);
  return output;
}
