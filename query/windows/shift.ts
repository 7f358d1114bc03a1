// The value of another row of the group.
import { NO_ROW } from "../../columns/read/route.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Rows, WindowFunction } from "./function.ts";
import { startsOf } from "./partition.ts";
import { fieldLike, missingCell, segmentsAt } from "./rows.ts";

/** The value `distance` rows later in the group, or earlier if that is negative. */
export function shift(name: string, input: Field, distance: number): WindowFunction {
  const missing = missingCell(input);
  return {
    field: fieldLike(input, name, missing),
    inputs: [input.name],
    run(rows) {
      const { frame } = rows;
      const source = frame.project([frame.header.position(input.name)]);
      return segmentsAt(source, neighbours(rows, distance), missing, frame);
    },
  };
}

function neighbours({ slots, sizes, scratch }: Rows, distance: number): Uint32Array {
  const starts = startsOf(sizes);
  const next = starts.slice();
  const byGroup = scratch.take(Uint32Array, slots.length);
  const ids = scratch.take(Uint32Array, slots.length);
  for (let row = 0; row < slots.length; row++) {
    ids[row] = next[slots[row]]++;
    byGroup[ids[row]] = row;
  }
  for (let row = 0; row < slots.length; row++) {
    const place = ids[row] + distance;
    const isInGroup = place >= starts[slots[row]] && place < starts[slots[row] + 1];
    ids[row] = isInGroup ? byGroup[place] : NO_ROW;
  }
  return ids;
}
