import { wordsFor } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { Workspace } from "../../internal/workspace.ts";
import { type Coder, type Numbering, writeCodes } from "./numbering.ts";

/** For keys with few possible codes: the code is the slot. */
export function directNumbering(workspace: Workspace, coder: Coder): Numbering {
  const { range } = coder;
  const seen = workspace.zeros(Int32Array, wordsFor(range));
  const allSlots = workspace.take(Int32Array, MAX_SLAB_ROWS);
  const allFresh = workspace.take(Uint16Array, MAX_SLAB_ROWS);
  let unseen = range;
  return {
    limit: range,
    capacity: range,
    number(batch) {
      const slots = allSlots.subarray(0, batch.length);
      writeCodes(coder, batch, slots);
      const found = unseen > 0 ? workspace.kernels.firstRows(slots, seen, allFresh) : 0;
      unseen -= found;
      return { slots, fresh: allFresh.subarray(0, found) };
    },
  };
}
