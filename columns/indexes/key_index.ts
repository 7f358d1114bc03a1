import { hashScalar } from "../../internal/hash.ts";
import { typedArrayBytes } from "../../internal/memory.ts";
import { equalScalars, type Scalar } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";
import type { Segment } from "../storage/segment.ts";
import type { Slab } from "../storage/slab.ts";
import { differenceOf } from "./difference.ts";

/**
 * A hash table from the stored cells of one column to their rows. Writes do not report to it: it
 * catches up by comparing segments, so it follows a rollback as it does any other change.
 */
export interface KeyIndex {
  readonly byteLength: number;
  /** The row with this key, other than the row `skipped`; or -1. */
  find(key: Scalar, skipped?: number): number;
  /** Keys that two rows have: some of them, if there are any. */
  clashes(): Scalar[];
  /** Catches up with a frame. False if the index does not suit it, and a new one must. */
  follow(frame: Frame): boolean;
}

/** The index's record of one slab. Its id outlives edits, so entries need not follow them. */
interface Page {
  readonly id: number;
  /** The slab's position in the table. */
  slab: number;
  segment: Segment;
  /** Whether rows may have moved, which makes the offsets in entries mere hints. */
  shifted: boolean;
}

// An entry is three words. Keys are not stored: a hit is checked against the segment.
const HASH = 0;
const PAGE = 1;
const OFFSET = 2;
const ENTRY = 3;

// In place of a page's id. A chain of entries ends at the first empty one.
const EMPTY = 0;
const REMOVED = -1;

// Shares of the entries: that in use when an index is new, and those at which it is replaced.
const FRESH_LOAD = 0.55;
const MAX_LOAD = 0.75;
const MIN_LOAD = 1 / 16;

/** Equal keys pile up in one chain, so after this many the index gives up. */
const MAX_CLASHES = 32;

/** An empty index, sized for so many rows. */
export function keyIndex(column: number, rows: number): KeyIndex {
  let capacity = 8;
  while (rows > capacity * FRESH_LOAD) capacity *= 2;
  const words = new Int32Array(ENTRY * capacity);
  const pageByID: (Page | undefined)[] = [undefined];
  let room = capacity * MAX_LOAD;
  const pages: Page[] = [];
  let slabs: readonly Slab[] = [];
  let starts: readonly number[];
  let suspects: Scalar[] = [];

  const entryAt = (slot: number) => (slot & (capacity - 1)) * ENTRY;

  const find = (key: Scalar, skipped = -1, hash = hashScalar(key)): number => {
    for (let slot = hash, at; words[(at = entryAt(slot++)) + PAGE] !== EMPTY;) {
      if (words[at + HASH] !== hash || words[at + PAGE] === REMOVED) continue;
      const page = pageByID[words[at + PAGE]]!;
      const offset = search(page, key, words[at + OFFSET], skipped - starts[page.slab]);
      if (offset >= 0) return starts[page.slab] + (words[at + OFFSET] = offset);
    }
    return -1;
  };

  /** Gives a page another segment, and drops the keys that left. Returns the rows that are new. */
  const turn = (page: Page, segment: Segment): ArrayLike<number> => {
    const [removed, added] = differenceOf(page.segment, segment);
    page.shifted ||= removed.length > 0 || added[0] < page.segment.length;
    for (const offset of removed) {
      const key = page.segment.get(offset) as Scalar | null;
      if (key === null) continue;
      const hash = hashScalar(key);
      // In a shifted page, entries with one hash can stand in for each other.
      let at, slot = hash;
      while (words[(at = entryAt(slot++)) + PAGE] !== page.id || words[at + HASH] !== hash);
      words[at + PAGE] = REMOVED;
    }
    page.segment = segment;
    return added;
  };

  const admit = (page: Page, added: ArrayLike<number>): void => {
    for (let i = 0; i < added.length; i++) {
      const offset = added[i];
      const key = page.segment.get(offset) as Scalar | null;
      if (key === null || room < 0) continue;
      const hash = hashScalar(key);
      if (find(key, starts[page.slab] + offset, hash) >= 0 && suspects.push(key) > MAX_CLASHES) {
        room = -1;
      }
      let at, slot = hash;
      while (words[(at = entryAt(slot++)) + PAGE] > EMPTY);
      if (words[at + PAGE] === EMPTY) room--;
      words[at + HASH] = hash;
      words[at + PAGE] = page.id;
      words[at + OFFSET] = offset;
    }
  };

  const realign = (now: readonly Slab[]): void => {
    const shared = Math.min(slabs.length, now.length);
    let head = 0;
    let tail = 0;
    while (head < shared && slabs[head] === now[head]) head++;
    while (head + tail < shared && slabs.at(~tail) === now.at(~tail)) tail++;
    const segments = now.slice(head, now.length - tail).map((slab) => slab.segments[column]);
    const spare = pages.slice(head, slabs.length - tail);
    // Segments that stayed keep their pages. The others share what is left, in order.
    const changed = segments
      .map((segment) => {
        const at = spare.findIndex((page) => page.segment === segment);
        return at < 0 ? undefined : spare.splice(at, 1)[0];
      })
      .map((page, i) => {
        const id = pageByID.length;
        return page ?? spare.shift() ??
          (pageByID[id] = { id, slab: 0, segment: emptied(segments[i]), shifted: false });
      });
    for (const page of spare) {
      turn(page, emptied(page.segment));
      pageByID[page.id] = undefined;
    }
    pages.splice(head, slabs.length - tail - head, ...changed);
    for (let slab = head; slab < now.length - (now.length === slabs.length ? tail : 0); slab++) {
      pages[slab].slab = slab;
    }
    slabs = now;
    changed.map((page, i) => turn(page, segments[i])).forEach((added, i) =>
      admit(changed[i], added)
    );
  };

  return {
    byteLength: typedArrayBytes(words),
    find,
    clashes: () => suspects = suspects.filter((key) => find(key, find(key)) >= 0),
    follow(frame) {
      if (frame.length + 1 < capacity * MIN_LOAD) room = -1;
      starts = frame.starts;
      if (room >= 0 && frame.slabs !== slabs) realign(frame.slabs);
      return room >= 0;
    },
  };
}

const emptied = (segment: Segment) => segment.splice(0, segment.length);

/** The offset of `key` in the page, looking outward from `hint` and passing over `skipped`. */
function search({ segment, shifted }: Page, key: Scalar, hint: number, skipped: number): number {
  const reach = shifted ? Math.max(hint, segment.length) : 0;
  for (let distance = 0; distance <= reach; distance = distance < 0 ? -distance : ~distance) {
    const offset = hint + distance;
    if (offset < 0 || offset >= segment.length || offset === skipped) continue;
    if (equalScalars(segment.get(offset), key)) return offset;
  }
  return -1;
}
