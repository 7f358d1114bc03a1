import type { Segment } from "../../columns/storage/segment.ts";
import { equalData } from "../../internal/data.ts";

/** The result for one slab, with its matches and every segment that it depends on. */
type Remembered = readonly [partial: unknown, matches: number, segments: readonly Segment[]];

type Slot = readonly [question: unknown, bySegment: WeakMap<Segment, Remembered>];

/** The partial results of a watched query, so that a slab that did not change is not read again. */
export interface Memo {
  /** Those of the evaluation before. What this one does not ask for again is forgotten. */
  readonly previous: readonly Slot[];
  readonly current: Slot[];
}

export function slotFor(memo: Memo, question: unknown): Slot[1] {
  const slot = memo.previous.find(([asked]) => equalData(asked, question)) ??
    [question, new WeakMap()];
  memo.current.push(slot);
  return slot[1];
}
