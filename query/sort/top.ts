import type { Frame } from "../../columns/frame.ts";
import { select } from "../../columns/indexes/select.ts";
import { type Chosen, keepRows, type Selection } from "../../columns/selection.ts";
import { FLAG_SORTED } from "../../columns/spec.ts";
import { hasBit } from "../../internal/bitfield.ts";
import { Mask } from "../../internal/mask.ts";
import { type Cell, compareCells, type Scalar } from "../../internal/scalars.ts";
import { NOTHING, rangeTest, successor } from "../../internal/tests.ts";
import { sortByColumn } from "./by_column.ts";

/** A top-k pays while it keeps less than one row in this many. */
const TOP_SHARE = 16;

const NO_OFFSETS = new Uint16Array(0);

/** Drops selected rows that cannot be among the first `k` by this column. */
export function contenders(
  frame: Frame,
  column: number,
  selection: Selection,
  k: number,
  ascending: boolean,
): Selection {
  const { isSingle, dictionary, spec } = frame.header.fields[column];
  if (!isSingle || dictionary || k * TOP_SHARE > frame.length) return selection;
  const blockOf = (slab: number) => frame.slabs[slab].segments[column].block;
  const bestOf = ([slab]: Chosen) => blockOf(slab).bounds?.[ascending ? 0 : 1] ?? null;
  const isWhole = ([slab, offsets]: Chosen) => offsets.length === frame.slabs[slab].length;

  // Promising slabs first, so that the threshold soon rules out the rest by their bounds.
  const promising = selection.toSorted((a, b) =>
    compareCells(bestOf(a), bestOf(b)) * (ascending ? 1 : -1)
  );
  // At least `k` rows sort no later than this. Each whole slab has one as good as its bound.
  let threshold: Cell | undefined = promising.filter(isWhole).map(bestOf)[k - 1];

  const narrow = (chosen: Chosen): Chosen => {
    const [slab, offsets] = chosen;
    const edge = threshold as Scalar;
    // No span holds NaN, which comes first when descending; null then comes last.
    if (
      edge === undefined || edge !== edge ||
      !ascending && (edge === null || Number.isNaN(bestOf(chosen)))
    ) return chosen;
    const test = !ascending
      ? rangeTest(edge, undefined)
      : edge === null
      ? NOTHING
      : rangeTest(undefined, successor(edge));
    const mask = Mask.of(frame.slabs[slab].length);
    select(blockOf(slab), test, mask, (spec.flags & FLAG_SORTED) > 0, ascending);
    const kept = mask.count === 0
      ? NO_OFFSETS
      : isWhole(chosen)
      ? mask.offsets().slice()
      : offsets.filter((row) => hasBit(mask.words, row));
    mask.release();
    return [slab, kept];
  };

  return promising.map((chosen) => {
    if ((chosen = narrow(chosen))[1].length <= k) return chosen;
    const rows = keepRows(frame, [chosen], [column]);
    threshold = rows.get(0, sortByColumn(undefined, rows, ascending)?.[k - 1] ?? k - 1);
    return narrow(chosen);
  }).filter(([, offsets]) => offsets.length > 0).sort(([a], [b]) => a - b);
}
