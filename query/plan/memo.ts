import type { Segment } from "../../columns/storage/segment.ts";
import { equalData } from "../../internal/data.ts";

/** The result for one slab, with its matches and every segment that it depends on. */
interface Remembered {
  readonly partial: unknown;
  readonly matches: number;
  readonly segments: readonly Segment[];
}

/** The partial results for one question, by the first segment that each depends on. */
interface Slot {
  readonly question: unknown;
  readonly bySegment: WeakMap<Segment, Remembered>;
}

/** The partial results of a watched query, so that a slab that did not change is not read again. */
export interface Memo {
  /** Those of the evaluation before. What this one does not ask for again is forgotten. */
  readonly previous: readonly Slot[];
  readonly current: Slot[];
}

/** The memo for the evaluation that follows the one with `memo`, or for the first. */
export function nextMemo(memo: Memo | undefined): Memo {
  return { previous: memo?.current ?? [], current: [] };
}

export function slotFor(memo: Memo, question: unknown): Slot["bySegment"] {
  const known = memo.previous.find((slot) => equalData(slot.question, question));
  const slot = known ?? { question, bySegment: new WeakMap() };
  memo.current.push(slot);
  return slot.bySegment;
}
