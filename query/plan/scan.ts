import type { Frame } from "../../columns/storage/frame.ts";
import type { Chosen, Selection } from "../../columns/storage/selection.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { Mask } from "../../internal/mask.ts";
import type { Step } from "./step.ts";

/** Walks a frame slab by slab, and stops at each one that has matches within the page. */
export class Scan {
  readonly frame: Frame;
  // The current slab, its position and its first row.
  declare slab: Slab;
  index = -1;
  start = 0;
  /** The current matches. The user of the scan may narrow it. */
  readonly mask: Mask = Mask.none(0);
  /** The matches so far, in or outside the page. */
  total = 0;
  rowsScanned = 0;
  slabsSkipped = 0;
  readonly step: Step;
  readonly #pageStart: number;
  readonly #pageEnd: number;

  constructor(frame: Frame, step: Step, offset = 0, limit = Infinity) {
    this.frame = frame;
    this.step = step;
    this.#pageStart = offset;
    this.#pageEnd = offset + limit;
  }

  next(): boolean {
    while (this.total < this.#pageEnd) {
      const before = this.total;
      if (!this.visit()) break;
      const from = Math.max(this.#pageStart - before, 0);
      const to = Math.min(this.#pageEnd - before, this.mask.count);
      if (from >= to) continue;
      if (to - from < this.mask.count) {
        const offsets = this.mask.offsets();
        this.mask.keepRange(offsets[from], offsets[to - 1] + 1);
      }
      return true;
    }
    return false;
  }

  /** Moves to a slab, whether or not it has matches, and ignores the page. False if there is none. */
  visit(index = this.index + 1): boolean {
    if (index < 0 || index >= this.frame.slabs.length) return false;
    const slab = this.frame.slabs[index];
    this.slab = slab;
    this.index = index;
    this.start = this.frame.starts[index];
    const verdict = this.step.verdict(slab, this.start);
    if (verdict === "none") {
      this.slabsSkipped++;
      this.mask.count = 0;
      return true;
    }
    this.mask.reset(slab.length, 0, slab.length);
    if (verdict === "some") {
      this.rowsScanned += slab.length;
      this.step.narrow(slab, this.start, this.mask);
    }
    this.total += this.mask.count;
    return true;
  }

  /** A copy of the current matches. */
  chosen(): Chosen {
    return [this.index, this.mask.isFull ? this.mask.offsets() : this.mask.offsets().slice()];
  }

  /** The remaining matches in the page, slab by slab. Each is valid until the next. */
  *lend(): Iterable<Chosen> {
    while (this.next()) yield [this.index, this.mask.offsets()];
  }

  /** All remaining matches in the page. */
  toSelection(): Selection {
    const selection: Chosen[] = [];
    while (this.next()) selection.push(this.chosen());
    return selection;
  }
}
