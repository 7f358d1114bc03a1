// Finding the repeated values of a column chunk, for a dictionary page.
import { compareText } from "../../../columns/vectors/text.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import type { Scratch } from "../../../internal/scratch.ts";

/** A dictionary pays while it has at most one entry for this many values. */
const VALUES_PER_ENTRY = 4;
/** Text is costly to hash, so it must show repeats by the time it has this many entries. */
const TRIAL_ENTRIES = 4096;
/** Values that collide more often than this are written plainly, which bounds the time. */
const MAX_PROBES = 64;
const GOLDEN = 0x9e3779b1;

/** Slots for a code + 1 each, of which `limit` entries fill at most half. */
function emptySlots(limit: number, scratch: Scratch): Int32Array {
  return scratch.take(Int32Array, 2 ** (33 - Math.clz32(limit))).fill(0);
}

/** Fills `codes` and gives the distinct values, of one or two words each, unless they are many. */
export function distinctWords(
  words: Int32Array,
  width: number,
  codes: Int32Array,
  scratch: Scratch,
): Int32Array | undefined {
  const limit = Math.floor(codes.length / VALUES_PER_ENTRY);
  const slots = emptySlots(limit, scratch);
  const entries = scratch.take(Int32Array, limit * width);
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  const last = width - 1;
  let size = 0;
  for (let i = 0; i < codes.length; i++) {
    const low = words[i * width];
    const high = words[i * width + last];
    const mixed = Math.imul(high, GOLDEN) + low | 0;
    let slot = Math.imul(mixed ^ mixed >>> 15, GOLDEN) >>> shift;
    let code = slots[slot] - 1;
    for (let probes = 0; code >= 0; code = slots[slot = slot + 1 & mask] - 1) {
      if (entries[code * width] === low && entries[code * width + last] === high) break;
      if (++probes > MAX_PROBES) return undefined;
    }
    if (code < 0) {
      if (size === limit) return undefined;
      code = size++;
      slots[slot] = size;
      entries[code * width] = low;
      entries[code * width + last] = high;
    }
    codes[i] = code;
  }
  return size > 0 ? entries.subarray(0, size * width) : undefined;
}

function hashOf({ bytes, starts }: TextVector, i: number): number {
  let hash = 0;
  for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
    hash = Math.imul(hash ^ hash >>> 15 ^ bytes[at], GOLDEN);
  }
  return hash;
}

/** The same for strings. It gives where each first occurs. */
export function distinctText(
  parts: readonly TextVector[],
  codes: Int32Array,
  scratch: Scratch,
): { part: number; row: number }[] | undefined {
  const limit = Math.floor(codes.length / VALUES_PER_ENTRY);
  const slots = emptySlots(limit, scratch);
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  const firsts: { part: number; row: number; hash: number }[] = [];
  let done = 0;
  for (const [part, text] of parts.entries()) {
    for (let row = 0; row < text.starts.length - 1; row++) {
      const hash = hashOf(text, row);
      let slot = hash >>> shift;
      for (let probes = 0; slots[slot] > 0; slot = slot + 1 & mask) {
        const first = firsts[slots[slot] - 1];
        if (first.hash === hash && compareText(parts[first.part], first.row, text, row) === 0) {
          break;
        }
        if (++probes > MAX_PROBES) return undefined;
      }
      if (slots[slot] === 0) {
        if (firsts.length >= Math.min(limit, TRIAL_ENTRIES + done / 2)) return undefined;
        slots[slot] = firsts.push({ part, row, hash });
      }
      codes[done++] = slots[slot] - 1;
    }
  }
  return firsts.length > 0 ? firsts : undefined;
}

/** Renumbers `codes` from 0 in order of first use, and gives the old code of each new one. */
export function renumber(codes: Int32Array, dictionarySize: number, scratch: Scratch): number[] {
  const used: number[] = [];
  // Only the places in use are cleared, since a chunk may use little of a large dictionary.
  const renumbered = scratch.take(Int32Array, dictionarySize);
  for (let i = 0; i < codes.length; i++) renumbered[codes[i]] = -1;
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (renumbered[code] < 0) renumbered[code] = used.push(code) - 1;
    codes[i] = renumbered[code];
  }
  return used;
}
