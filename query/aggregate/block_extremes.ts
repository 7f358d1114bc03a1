import type { Field } from "../../columns/schema/field.ts";
import type { Block } from "../../columns/storage/block.ts";
import { type Bitfield, createBitfield } from "../../internal/bitfield.ts";
import { cached } from "../../internal/cached.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { stripOfValues } from "../batches/batch.ts";
import { codesOf } from "../batches/read.ts";
import { type Sieve, sieveOf } from "../sort/cutoff.ts";

/**
 * The extreme of the selected rows, unless one as good was found for this state before. It may
 * narrow `mask`.
 */
type ExtremeOf = (state: object, block: Block, mask: Mask) => Scalar | undefined;

/** `sign` is 1 for the least and -1 for the greatest. */
export function blockExtremes(field: Field, sign: 1 | -1): ExtremeOf {
  const { dictionary } = field;
  if (!dictionary) {
    return (_, block, mask) =>
      (mask.isFull ? block.bounds : block.extremes(mask))?.[sign > 0 ? 0 : 1];
  }
  const entries = dictionary.entries();
  const seenBy = new WeakMap<object, Bitfield>();
  // The first string that is found rules out most others, faster than they could be compared.
  const sieves = new WeakMap<object, Sieve>();
  return (state, block, mask) => {
    sieves.get(state)?.(block, mask);
    const strip = stripOfValues(block, mask);
    const seen = cached(seenBy, state, () => createBitfield(entries.length));
    return withWorkspace(0, (workspace) => {
      const codes = codesOf(workspace, strip);
      const rows = workspace.positions;
      const found = workspace.kernels.firstRows(codes, seen, rows);
      let best = found > 0 ? entries[codes[rows[0]]] : undefined;
      for (let i = 1; i < found; i++) {
        const entry = entries[codes[rows[i]]];
        if (typeof entry === "number") {
          best = sign * Math.min(sign * entry, sign * (best as number));
        } else if (sign > 0 ? entry < best! : entry > best!) best = entry;
      }
      if (typeof best === "string" && !sieves.has(state)) {
        sieves.set(state, sieveOf(field, { descending: sign < 0, nullsFirst: false }, best, false));
      }
      return best;
    });
  };
}
