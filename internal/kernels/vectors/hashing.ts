// Numbering keys of whole words, in JavaScript.
import { finishHash, HASH_SEED, mix } from "../../hash.ts";
import type { Hashing } from "./kernels.ts";
import { CACHED_KEYS, STRETCH } from "./layout.ts";

/** Keeps the fetching of entries from being optimised away. */
const fetched = new Int32Array(1);

/** Calls `probe` for stretches of rows, whose hashes lie in `table.slots`. */
export function probeInStretches(
  table: Hashing,
  length: number,
  probe: (from: number, to: number) => void,
): void {
  for (let from = 0; from < length; from += STRETCH) {
    const to = Math.min(from + STRETCH, length);
    if (table.size > CACHED_KEYS) fetchEntries(table, from, to);
    probe(from, to);
  }
}

/** Loads that depend on nothing wait for memory side by side, which probes cannot. */
function fetchEntries({ entries, slots, shift }: Hashing, from: number, to: number): void {
  let all = 0;
  for (let row = from; row < to; row++) all |= entries[slots[row] >>> shift << 1];
  fetched[0] = all;
}

export function numberWords(
  table: Hashing,
  words: Int32Array,
  width: number,
  keys: Int32Array,
): void {
  const length = words.length / width;
  const sizeBefore = table.size;
  probeInStretches(
    table,
    length,
    (from, to) => probe(table, words, width, keys, sizeBefore, from, to),
  );
}

export function hashWords(words: Int32Array, width: number, into: Int32Array): void {
  for (let row = 0, at = 0; at < words.length; row++) {
    let hash = HASH_SEED;
    for (let w = 0; w < width; w++) hash = mix(hash, words[at++]);
    into[row] = finishHash(hash);
  }
}

export function spread(words: Int32Array, size: number, into: Int32Array, width: number): void {
  for (let from = 0, to = 0; from < words.length; to += width) {
    for (let w = 0; w < size; w++) into[to + w] = words[from++];
  }
}

function probe(
  table: Hashing,
  words: Int32Array,
  width: number,
  keys: Int32Array,
  sizeBefore: number,
  from: number,
  to: number,
): void {
  const { entries, slots, fresh, shift } = table;
  const last = entries.length - 1;
  let { size } = table;
  for (let row = from; row < to; row++) {
    const hash = slots[row];
    const first = row * width;
    for (let at = hash >>> shift << 1;; at = (at + 2) & last) {
      let slot = entries[at + 1] - 1;
      if (slot < 0) {
        slot = size++;
        for (let w = 0; w < width; w++) keys[slot * width + w] = words[first + w];
        fresh[slot - sizeBefore] = row;
        entries[at] = hash;
        entries[at + 1] = size;
      } else {
        if (entries[at] !== hash) continue;
        // The hash of one word is reversible.
        let w = width === 1 ? 1 : 0;
        while (w < width && keys[slot * width + w] === words[first + w]) w++;
        if (w < width) continue;
      }
      slots[row] = slot;
      break;
    }
  }
  table.size = size;
}

export function pad(
  bytes: Uint8Array,
  starts: Int32Array,
  ends: Int32Array,
  into: Int32Array,
): void {
  const padded = new Uint8Array(into.buffer, into.byteOffset, into.byteLength).fill(0);
  const keyBytes = padded.length / starts.length;
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row];
    const size = ends[row] - start;
    for (let i = 0; i < size; i++) padded[row * keyBytes + i] = bytes[start + i];
    padded[(row + 1) * keyBytes - 1] = size + 1;
  }
}
