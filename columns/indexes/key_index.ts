import { hashScalar } from "../../internal/hash.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { equalScalars, type Scalar } from "../../internal/scalars.ts";
import type { Segment } from "../segment.ts";
import type { Slab } from "../slab.ts";
import { differenceOf } from "./difference.ts";
import { HASH, KeyEntries, NO_PAGE, OFFSET, PAGE } from "./key_entries.ts";

/** The index's record of one slab. Its id outlives edits, so entries need not follow them. */
interface Page {
  readonly id: number;
  /** The slab's position in the table. */
  slab: number;
  segment: Segment;
  /** Whether rows have moved, which makes the offsets in entries mere hints. */
  shifted: boolean;
}

/** Rows of a page that are not in the index yet: those listed, or else all. */
type Arrival = [page: Page, offsets?: readonly number[]];

/** Where a row is. */
export interface Place {
  readonly slab: number;
  readonly offset: number;
}

/** Equal keys pile up in one chain, so after this many the index gives up and starts over. */
const MAX_CLASHES = 32;

/**
 * A hash table from the stored cells of one column to their rows. Writes do not report to it: it
 * catches up by comparing segments, so it follows a rollback as it does any other change.
 */
export class KeyIndex {
  #entries = new KeyEntries();
  #pages: Page[] = [];
  /** Id 0 is `NO_PAGE`. */
  #pageById: (Page | undefined)[] = [undefined];
  #freeIDs: number[] = [];
  #slabs: readonly Slab[] = [];
  #column = -1;

  get byteLength(): number {
    return typedArrayBytes(this.#entries.words) + OBJECT_BYTES * this.#pages.length;
  }

  find(key: Scalar): Place | undefined {
    return this.#probe(key, hashScalar(key), undefined, -1);
  }

  /** Catches up with a column. Returns two rows with the same key, if the change made any. */
  follow(slabs: readonly Slab[], column: number): [Place, Place] | undefined {
    const old = this.#slabs;
    const pages = this.#pages;
    const isSameColumn = column === this.#column;
    if (slabs === old && isSameColumn) return undefined;
    this.#slabs = slabs;
    this.#column = column;

    const isUnchanged = (before: number, now: number) =>
      (isSameColumn && old[before] === slabs[now]) ||
      pages[before].segment === slabs[now].segments[column];
    const shared = Math.min(old.length, slabs.length);
    let head = 0;
    let tail = 0;
    while (head < shared && isUnchanged(head, head)) head++;
    while (head + tail < shared && isUnchanged(old.length - 1 - tail, slabs.length - 1 - tail)) {
      tail++;
    }
    const changed = slabs.slice(head, slabs.length - tail).map((slab) => slab.segments[column]);
    return this.#admit(this.#realign(head, old.length - tail, changed));
  }

  /** Gives the pages `[from, to)` these segments, and drops the keys that left. */
  #realign(from: number, to: number, segments: readonly Segment[]): Arrival[] {
    const unclaimed = new Map<Segment, Page>();
    const spare: Page[] = [];
    for (const page of this.#pages.slice(from, to)) {
      // A segment of nulls may stand in several slabs.
      if (unclaimed.has(page.segment)) spare.push(page);
      else unclaimed.set(page.segment, page);
    }
    const kept = segments.map((segment) => {
      const page = unclaimed.get(segment);
      unclaimed.delete(segment);
      return page;
    });
    for (const page of [...unclaimed.values()].reverse()) spare.push(page);

    const arrivals: Arrival[] = [];
    const pages = segments.map((segment, i) => {
      if (kept[i]) return kept[i];
      const page = spare.pop();
      arrivals.push(page ? this.#turn(page, segment) : [this.#open(segment)]);
      return arrivals.at(-1)![0];
    });
    for (const page of spare) this.#close(page);

    if (pages.length === to - from) {
      pages.forEach((page, i) => this.#pages[page.slab = from + i] = page);
    } else {
      this.#pages = [...this.#pages.slice(0, from), ...pages, ...this.#pages.slice(to)];
      this.#pages.forEach((page, slab) => page.slab = slab);
    }
    return arrivals;
  }

  #open(segment: Segment): Page {
    const id = this.#freeIDs.pop() ?? this.#pageById.length;
    return this.#pageById[id] = { id, slab: 0, segment, shifted: false };
  }

  #turn(page: Page, segment: Segment): Arrival {
    const { removed, added, shifted } = differenceOf(page.segment, segment);
    for (const offset of removed) this.#remove(page, offset);
    page.shifted ||= shifted;
    page.segment = segment;
    return [page, added];
  }

  #close(page: Page): void {
    for (let offset = 0; offset < page.segment.length; offset++) this.#remove(page, offset);
    this.#pageById[page.id] = undefined;
    this.#freeIDs.push(page.id);
  }

  #admit(arrivals: readonly Arrival[]): [Place, Place] | undefined {
    const clashes: [Place, Place][] = [];
    const sizeOf = ([page, offsets]: Arrival) => (offsets ?? page.segment).length;
    this.#entries.reserve(arrivals.reduce((count, arrival) => count + sizeOf(arrival), 0));
    for (const arrival of arrivals) {
      const [page, offsets] = arrival;
      for (let i = 0, count = sizeOf(arrival); i < count; i++) {
        const offset = offsets ? offsets[i] : i;
        const key = page.segment.get(offset) as Scalar | null;
        if (key === null) continue;
        const hash = hashScalar(key);
        const other = this.#probe(key, hash, page, offset);
        if (other && clashes.push([other, { slab: page.slab, offset }]) > MAX_CLASHES) {
          this.#startOver();
          return clashes[0];
        }
        this.#entries.insert(hash, page.id, offset);
      }
    }
    return clashes[0];
  }

  #startOver(): void {
    this.#entries = new KeyEntries();
    this.#pages = [];
    this.#pageById = [undefined];
    this.#freeIDs = [];
    this.#slabs = [];
  }

  /** The row with this key, other than row `skipped` of `skippedPage`. */
  #probe(
    key: Scalar,
    hash: number,
    skippedPage: Page | undefined,
    skipped: number,
  ): Place | undefined {
    const entries = this.#entries;
    const { words } = entries;
    for (let at = entries.home(hash); words[at + PAGE] !== NO_PAGE; at = entries.after(at)) {
      if (words[at + HASH] !== hash) continue;
      const page = this.#pageById[words[at + PAGE]]!;
      const offset = search(page, key, words[at + OFFSET], page === skippedPage ? skipped : -1);
      if (offset < 0) continue;
      words[at + OFFSET] = offset;
      return { slab: page.slab, offset };
    }
    return undefined;
  }

  #remove(page: Page, offset: number): void {
    const key = page.segment.get(offset) as Scalar | null;
    if (key === null) return;
    const entries = this.#entries;
    const { words } = entries;
    const hash = hashScalar(key);
    let at = entries.home(hash);
    // In a shifted page, entries with one hash can stand in for each other.
    while (
      words[at + HASH] !== hash || words[at + PAGE] !== page.id ||
      !(page.shifted || words[at + OFFSET] === offset)
    ) at = entries.after(at);
    entries.remove(at);
  }
}

/** The offset of `key` in the page, looking outward from `hint` and passing over `skipped`. */
function search({ segment, shifted }: Page, key: Scalar, hint: number, skipped: number): number {
  const { length } = segment;
  const reach = shifted ? Math.max(hint, length) : 0;
  for (let distance = 0; distance <= reach; distance = distance < 0 ? -distance : -distance - 1) {
    const offset = hint + distance;
    if (offset < 0 || offset >= length || offset === skipped) continue;
    if (equalScalars(segment.get(offset), key)) return offset;
  }
  return -1;
}
