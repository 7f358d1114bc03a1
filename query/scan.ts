import type { Frame } from "../columns/frame.ts";
import { choose, type Chosen, type Selection } from "../columns/selection.ts";
import type { Slab } from "../columns/slab.ts";
import { Mask } from "../internal/mask.ts";
import type { Source } from "./source.ts";
import { OPAQUE, type Step } from "./step.ts";

/** Walks a frame slab by slab, and stops at each one that has matches within the page. */
export class Scan {
  readonly frame: Frame;
  /** The position of the current slab. */
  index = -1;
  /** The current matches. The user of the scan may narrow it. */
  readonly mask: Mask = Mask.none(0);
  /** The matches so far, in or outside the page. */
  total = 0;
  rowsScanned = 0;
  slabsSkipped = 0;
  readonly #source: Source | undefined;
  readonly #step: Step;
  readonly #pageStart: number;
  readonly #pageEnd: number;

  constructor(source: Source, frame: Frame, step: Step, offset = 0, limit = Infinity) {
    this.frame = frame;
    this.#source = step.cost === OPAQUE ? source : undefined;
    this.#step = step;
    this.#pageStart = offset;
    this.#pageEnd = offset + limit;
  }

  get slab(): Slab {
    return this.frame.slabs[this.index];
  }

  get start(): number {
    return this.frame.starts[this.index];
  }

  next(): boolean {
    while (this.total < this.#pageEnd && this.advance()) {
      const { mask } = this;
      const before = this.total - mask.count;
      const from = Math.max(this.#pageStart - before, 0);
      const to = Math.min(this.#pageEnd - before, mask.count);
      if (from >= to) continue;
      if (to - from < mask.count) {
        const offsets = mask.offsets();
        mask.keepRange(offsets[from], offsets[to - 1] + 1);
      }
      return true;
    }
    return false;
  }

  /** Moves to the next slab, whether or not it has matches, and ignores the page. */
  advance(): boolean {
    if (this.index + 1 >= this.frame.slabs.length) return false;
    this.index++;
    const { slab, start, mask } = this;
    const verdict = this.#step.verdict(slab, start);
    if (verdict === false) {
      this.slabsSkipped++;
      mask.count = 0;
      return true;
    }
    mask.reset(slab.length, 0, slab.length);
    if (!verdict) {
      this.rowsScanned += slab.length;
      if (this.#source) this.#source.readOnly(() => this.#step.narrow(slab, start, mask));
      else this.#step.narrow(slab, start, mask);
    }
    this.total += mask.count;
    return true;
  }

  /** Passes over the next slab, which is known to have `count` matches. */
  skip(count: number): void {
    this.index++;
    this.total += count;
  }

  /** All remaining matches in the page. */
  toSelection(): Selection {
    const selection: Chosen[] = [];
    while (this.next()) selection.push(choose(this.index, this.mask));
    return selection;
  }
}
