import type { Segment } from "../columns/segment.ts";
import { equalData } from "../internal/data.ts";

interface Remembered {
  /** Every segment that the partial result depends on. */
  readonly segments: readonly Segment[];
  readonly matches: number;
  readonly partial: unknown;
}

interface Slot {
  readonly question: unknown;
  readonly bySegment: WeakMap<Segment, Remembered>;
}

/** The partial results of a watched query, so that a slab that did not change is not read again. */
export class Memo {
  #current: Slot[] = [];
  #previous: Slot[] = [];

  /** Starts an evaluation. What it does not ask for again is forgotten. */
  turn(): void {
    this.#previous = this.#current;
    this.#current = [];
  }

  slotFor(question: unknown): Slot["bySegment"] {
    const slot = this.#previous.find((slot) => equalData(slot.question, question)) ??
      { question, bySegment: new WeakMap() };
    this.#current.push(slot);
    return slot.bySegment;
  }
}
