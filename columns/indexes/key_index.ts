import { hashScalar } from "../../internal/hash.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { equalScalars, type Scalar, sumOf } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";
import type { Segment } from "../storage/segment.ts";
import { differenceOf } from "./difference.ts";
import { HASH, KeyEntries, NO_PAGE, OFFSET, PAGE } from "./key_entries.ts";

/** The index's record of one slab. Its id outlives edits, so entries need not follow them. */
interface Page {
  readonly id: number;
  /** The slab's position in the table. */
  slab: number;
  segment: Segment;
  /** Whether rows have moved, which makes the offsets in entries mere hints. */
  isShifted: boolean;
  /** The rows that look-ups have passed over because of stale hints. */
  detours: number;
}

/** Rows of a page that are not in the index yet: those listed, or else all. */
interface Arrival {
  readonly page: Page;
  readonly offsets?: readonly number[];
}

/** Equal keys pile up in one chain, so after this many the index gives up. */
const MAX_CLASHES = 32;

/**
 * A hash table from the stored cells of one column to their rows. Writes do not report to it: it
 * catches up by comparing segments, so it follows a rollback as it does any other change. It holds
 * that column's segments only, never a frame or a slab.
 */
export class KeyIndex {
  /** The most rows that it has had, which is what its memory is sized for. */
  peakRows = 0;
  /** Whether it met too many equal keys to go on. Only `clashes` is then of use. */
  hasGivenUp = false;
  readonly #column: number;
  readonly #entries = new KeyEntries();
  #pages: Page[] = [];
  /** Id 0 is `NO_PAGE`. */
  readonly #pageByID: (Page | undefined)[] = [undefined];
  readonly #freeIDs: number[] = [];
  #starts: readonly number[] = [];
  #frameSerial = -1;
  #suspects: Scalar[] = [];

  constructor(column: number) {
    this.#column = column;
  }

  get byteLength(): number {
    return typedArrayBytes(this.#entries.words) + OBJECT_BYTES * this.#pages.length;
  }

  /** The row with this key, other than the row `skipped`; or -1. */
  find(key: Scalar, skipped = -1, hash: number = hashScalar(key)): number {
    const entries = this.#entries;
    const { words } = entries;
    for (let at = entries.home(hash); words[at + PAGE] !== NO_PAGE; at = entries.after(at)) {
      if (words[at + HASH] !== hash) continue;
      const page = this.#pageByID[words[at + PAGE]]!;
      const start = this.#starts[page.slab];
      const hint = words[at + OFFSET];
      const offset = search(page, key, hint, skipped - start);
      if (offset < 0) continue;
      if (offset !== hint) {
        words[at + OFFSET] = offset;
        page.detours += 2 * Math.abs(offset - hint);
        if (page.detours > page.segment.length) this.#renewHints(page);
      }
      return start + offset;
    }
    return -1;
  }

  /** Keys that two rows have: some of them, if there are any. */
  clashes(): readonly Scalar[] {
    if (this.#suspects.length > 0) {
      this.#suspects = this.#suspects.filter((key) => this.find(key, this.find(key)) >= 0);
    }
    return this.#suspects;
  }

  /** Catches up with a frame. */
  follow(frame: Frame): void {
    if (frame.serial === this.#frameSerial) return;
    this.#frameSerial = frame.serial;
    this.#starts = frame.starts;
    this.peakRows = Math.max(this.peakRows, frame.length);

    const { slabs } = frame;
    const pages = this.#pages;
    const column = this.#column;
    const shared = Math.min(pages.length, slabs.length);
    let head = 0;
    while (head < shared && pages[head].segment === slabs[head].segments[column]) head++;
    let oldEnd = pages.length;
    let end = slabs.length;
    while (
      oldEnd > head && end > head && pages[oldEnd - 1].segment === slabs[end - 1].segments[column]
    ) {
      oldEnd--;
      end--;
    }
    const changed = slabs.slice(head, end).map((slab) => slab.segments[column]);
    this.#admit(this.#realign(head, oldEnd, changed));
  }

  /** Gives the pages `[from, to)` these segments, and drops the keys that left. */
  #realign(from: number, to: number, segments: readonly Segment[]): Arrival[] {
    const old = this.#pages.slice(from, to);
    const bySegment = new Map(old.map((page) => [page.segment, page]));
    const kept = segments.map((segment) => {
      const page = bySegment.get(segment);
      // A segment of nulls may stand in several slabs, and each needs its own page.
      bySegment.delete(segment);
      return page;
    });
    const claimed = new Set(kept);
    const spare = old.filter((page) => !claimed.has(page)).reverse();

    const arrivals: Arrival[] = [];
    const pages = segments.map((segment, i) => {
      if (kept[i]) return kept[i];
      const page = spare.pop();
      const arrival = page ? this.#turn(page, segment) : { page: this.#open(segment) };
      arrivals.push(arrival);
      return arrival.page;
    });
    for (const page of spare) this.#close(page);

    const restMoves = pages.length !== old.length;
    if (restMoves) this.#pages = this.#pages.slice(0, from).concat(pages, this.#pages.slice(to));
    else for (let i = 0; i < pages.length; i++) this.#pages[from + i] = pages[i];
    const end = restMoves ? this.#pages.length : to;
    for (let slab = from; slab < end; slab++) this.#pages[slab].slab = slab;
    return arrivals;
  }

  #open(segment: Segment): Page {
    const id = this.#freeIDs.pop() ?? this.#pageByID.length;
    const page = { id, slab: 0, segment, isShifted: false, detours: 0 };
    this.#pageByID[id] = page;
    return page;
  }

  #turn(page: Page, segment: Segment): Arrival {
    const { removed, added } = differenceOf(page.segment, segment);
    for (const offset of removed) this.#remove(page, offset);
    page.isShifted ||= removed.length > 0 || added[0] < page.segment.length;
    page.segment = segment;
    return { page, offsets: added };
  }

  #close(page: Page): void {
    for (let offset = 0; offset < page.segment.length; offset++) this.#remove(page, offset);
    this.#pageByID[page.id] = undefined;
    this.#freeIDs.push(page.id);
  }

  #admit(arrivals: readonly Arrival[]): void {
    this.#entries.reserve(sumOf(arrivals, ({ page, offsets }) => (offsets ?? page.segment).length));
    for (const { page, offsets } of arrivals) {
      const start = this.#starts[page.slab];
      const count = (offsets ?? page.segment).length;
      for (let i = 0; i < count && !this.hasGivenUp; i++) {
        const offset = offsets ? offsets[i] : i;
        const key = page.segment.get(offset) as Scalar | null;
        if (key === null) continue;
        const hash = hashScalar(key);
        if (this.find(key, start + offset, hash) >= 0) this.#suspects.push(key);
        this.#entries.insert(hash, page.id, offset);
        this.hasGivenUp = this.#suspects.length > MAX_CLASHES;
      }
    }
  }

  /** Where the entry for a row is, or -1. In a shifted page, those with one hash are alike. */
  #entryOf(page: Page, offset: number): number {
    const key = page.segment.get(offset) as Scalar | null;
    if (key === null) return -1;
    const entries = this.#entries;
    const { words } = entries;
    const hash = hashScalar(key);
    for (let at = entries.home(hash); words[at + PAGE] !== NO_PAGE; at = entries.after(at)) {
      const isAlike = words[at + HASH] === hash && words[at + PAGE] === page.id;
      if (isAlike && (page.isShifted || words[at + OFFSET] === offset)) return at;
    }
    return -1;
  }

  #remove(page: Page, offset: number): void {
    const at = this.#entryOf(page, offset);
    if (at >= 0) this.#entries.remove(at);
  }

  /** Costs about as much as the detours before it, so stale hints at most double the work. */
  #renewHints(page: Page): void {
    page.detours = 0;
    for (let offset = 0; offset < page.segment.length; offset++) {
      const at = this.#entryOf(page, offset);
      if (at >= 0) this.#entries.words[at + OFFSET] = offset;
    }
  }
}

/** The offset of `key` in the page, looking outward from `hint` and passing over `skipped`. */
function search({ segment, isShifted }: Page, key: Scalar, hint: number, skipped: number): number {
  const { length } = segment;
  const reach = isShifted ? Math.max(hint, length) : 0;
  for (let distance = 0; distance <= reach; distance = distance < 0 ? -distance : -distance - 1) {
    const offset = hint + distance;
    if (offset < 0 || offset >= length || offset === skipped) continue;
    if (equalScalars(segment.get(offset), key)) return offset;
  }
  return -1;
}
