import type { Block } from "../../columns/storage/block.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { cached } from "../../internal/cached.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { keyStripOf } from "../batches/batch.ts";
import { nullRowsOf } from "../batches/read.ts";
import { type Coder, paddedWidth } from "./numbering.ts";

/** Longer keys would spend too much on the padding of short strings. */
const MAX_WORDS = 12;
/** Below one wanted row in this many, reading those beats copying the block's text. */
const SPARSE = 8;
/** What `pad` may read or write beyond its arrays. */
const SPARE_BYTES = 64;

const longestOf = new WeakMap<Block, number>();

function longestIn(block: Block): number {
  const vector = block.data.vector();
  if (vector.form !== "text") return 0;
  const { starts } = vector;
  let longest = 0;
  for (let i = 1; i < starts.length; i++) longest = Math.max(longest, starts[i] - starts[i - 1]);
  return longest;
}

/** Where all strings are short, each is its own key: padded to whole words, and all zero for null. */
export function shortTextCoder(
  workspace: Workspace,
  column: number,
  blocks: readonly Block[],
): Coder | undefined {
  let width = 1;
  for (const block of blocks) {
    const longest = cached(longestOf, block, () => longestIn(block));
    width = Math.max(width, paddedWidth((longest >>> 2) + 1));
    if (width > MAX_WORDS) return undefined;
  }
  const { kernels } = workspace;
  const keys = workspace.take(Int32Array, width * MAX_SLAB_ROWS + SPARE_BYTES / 4);
  const copy = workspace.take(Uint8Array, 4 * width * MAX_SLAB_ROWS + SPARE_BYTES);
  const allEnds = workspace.take(Int32Array, MAX_SLAB_ROWS);
  return {
    width,
    range: Infinity,
    wordsOf(batch) {
      const strip = keyStripOf(batch, column);
      const { block, offsets, length } = strip;
      const vector = block.data.vector() as TextVector;
      const [first] = vector.starts;
      const starts = workspace.words.subarray(0, length);
      const ends = allEnds.subarray(0, length);
      kernels.code(vector.starts.subarray(0, block.length), offsets, -first, 1, starts);
      kernels.code(vector.starts.subarray(1), offsets, -first, 1, ends);
      const nullRows = nullRowsOf(workspace, strip);
      for (let i = 0; i < nullRows.length; i++) ends[nullRows[i]] = starts[nullRows[i]] - 1;

      const bytes = vector.bytes.subarray(first, vector.starts[block.length]);
      const isDense = length * SPARSE >= block.length;
      if (isDense) copy.set(bytes);
      const words = keys.subarray(0, width * length);
      kernels.pad(isDense ? copy : bytes, starts, ends, words);
      return words;
    },
  };
}
