// Packing the columns of a key into as few words as hold them.
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Batch } from "../batches/batch.ts";
import { type Coder, paddedWidth, writeCodes } from "./numbering.ts";

/** One coder for whole keys. */
export function pack(workspace: Workspace, coders: readonly Coder[]): Coder {
  const parts = shareWords(coders).map((sharers) => inOneWord(workspace, sharers));
  if (parts.length === 1) return parts[0];

  const width = paddedWidth(sumOf(parts, (part) => part.width));
  const rows = workspace.zeros(Int32Array, width * MAX_SLAB_ROWS);
  const wordsOf = (batch: Batch): Int32Array => {
    let at = 0;
    for (const part of parts) {
      workspace.kernels.spread(part.wordsOf(batch), part.width, rows.subarray(at), width);
      at += part.width;
    }
    return rows.subarray(0, width * batch.length);
  };
  return { width, range: Infinity, wordsOf };
}

export const productOf = (coders: readonly Coder[]): number =>
  coders.reduce((product, coder) => product * coder.range, 1);

/** Puts each coder with the first others that leave it room in their word. */
function shareWords(coders: readonly Coder[]): Coder[][] {
  const words: Coder[][] = [];
  for (const coder of coders) {
    const sharers = words.find((others) => productOf([...others, coder]) < 2 ** 32);
    if (sharers) sharers.push(coder);
    else words.push([coder]);
  }
  return words;
}

function inOneWord(workspace: Workspace, coders: readonly Coder[]): Coder {
  if (coders.length === 1) return coders[0];
  const [first, ...others] = coders;
  const packed = workspace.take(Int32Array, MAX_SLAB_ROWS);
  return {
    width: 1,
    range: productOf(coders),
    table: first.table,
    wordsOf(batch, words = packed.subarray(0, batch.length)) {
      writeCodes(first, batch, words);
      for (const coder of others) workspace.kernels.pack(words, coder.range, coder.wordsOf(batch));
      return words;
    },
  };
}
