// An entry is three words. Keys are not stored: a hit is checked against the segment.
export const HASH = 0;
export const PAGE = 1;
export const OFFSET = 2;
const ENTRY = 3;

/** The page of an empty entry. */
export const NO_PAGE = 0;

const MIN_CAPACITY = 8;
const MAX_LOAD = 0.7;

/** The key index's hash table, with linear probing. A position is the first word of an entry. */
export class KeyEntries {
  words: Int32Array = new Int32Array(ENTRY * MIN_CAPACITY);
  #size = 0;
  #lastSlot = MIN_CAPACITY - 1;

  /** Where the chain for `hash` begins. It ends at the first empty entry. */
  home(hash: number): number {
    return (hash & this.#lastSlot) * ENTRY;
  }

  after(at: number): number {
    return at + ENTRY === this.words.length ? 0 : at + ENTRY;
  }

  /** Needs room from {@linkcode reserve}. */
  insert(hash: number, page: number, offset: number): void {
    const { words } = this;
    let at = this.home(hash);
    while (words[at + PAGE] !== NO_PAGE) at = this.after(at);
    words[at + HASH] = hash;
    words[at + PAGE] = page;
    words[at + OFFSET] = offset;
    this.#size++;
  }

  /** Empties an entry, and moves later ones back so that no chain has a gap. */
  remove(gap: number): void {
    const { words } = this;
    const distance = (from: number, to: number) => to - from + (to < from ? words.length : 0);
    for (let at = this.after(gap); words[at + PAGE] !== NO_PAGE; at = this.after(at)) {
      if (distance(this.home(words[at + HASH]), at) < distance(gap, at)) continue;
      for (let word = 0; word < ENTRY; word++) words[gap + word] = words[at + word];
      gap = at;
    }
    words[gap + PAGE] = NO_PAGE;
    this.#size--;
  }

  /** Makes room for `count` more entries, or gives back room that is far from needed. */
  reserve(count: number): void {
    const size = this.#size + count;
    let capacity = this.#lastSlot + 1;
    if (size <= capacity * MAX_LOAD && (size * 8 >= capacity || capacity === MIN_CAPACITY)) return;
    for (capacity = MIN_CAPACITY; size > capacity * MAX_LOAD;) capacity *= 2;
    const old = this.words;
    this.words = new Int32Array(ENTRY * capacity);
    this.#lastSlot = capacity - 1;
    this.#size = 0;
    for (let at = 0; at < old.length; at += ENTRY) {
      if (old[at + PAGE] !== NO_PAGE) this.insert(old[at + HASH], old[at + PAGE], old[at + OFFSET]);
    }
  }
}
