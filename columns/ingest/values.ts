import type { Bitfield } from "../../internal/bitfield.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import { listOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { blockOfNumbers } from "../storage/assemble.ts";
import type { Field } from "../schema/field.ts";
import { Segment } from "../storage/segment.ts";
import { blockOfValues, numbersOf } from "./scalars.ts";

/** Fewer rows than this stay loose cells, which spares a small write the typed arrays. */
const FEW_ROWS = 8;

/** Copies numbers or codes that are checked already, of a column that is no tuple. */
export function segmentOfNumbers(field: Field, numbers: NumberArray, nulls?: Bitfield): Segment {
  return Segment.of(blockOfNumbers(field.layout, numbers, nulls));
}

/** Checks and stores `values[start..end)`, one a row. `firstRow` is for messages. */
export function segmentOfValues(
  field: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const block = end - start >= FEW_ROWS && blockOfValues(field, values, start, end);
  return block ? Segment.of(block) : Segment.ofCells(
    field.layout,
    listOf(end - start, (i) => field.store(field.toCell(values[start + i], firstRow + i))),
  );
}

/** The same for the rows `[start, end)` of a vector column whose components come flat. */
export function segmentOfComponents(
  field: Field,
  components: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const width = field.layout.width;
  const checked = () =>
    listOf(
      (end - start) * width,
      (i) => field.toScalar(components[start * width + i], firstRow + Math.floor(i / width)),
    );
  return withScratch((scratch) => {
    const numbers = numbersOf(field.kind, components, start * width, end * width, scratch);
    return segmentOfNumbers(field, numbers ?? new field.kind.lane!(checked() as number[]));
  });
}
