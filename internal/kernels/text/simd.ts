import { wordsFor } from "../../bitfield.ts";
import { HASH_SEED } from "../../hash.ts";
import { MAX_SLAB_ROWS } from "../../limits.ts";
import { bisect } from "../../scalars.ts";
import type { WithMemory } from "../load.ts";
import type { TextKernels, Texts } from "./kernels.ts";
import * as at from "./layout.ts";
import { PLAIN_TEXT_KERNELS } from "./plain.ts";

/** Below one selected row in this many, searching those rows beats searching all the text. */
const SPARSE = 16;
/** With more text than this for each selected row, searching a list for those rows beats hashing. */
const MAX_HASHED_BYTES = 512;
/** With this many slots for each member, most other strings find theirs empty. */
const SLOTS_PER_MEMBER = 32;

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  hashRows(first: number, end: number, seed: number): void;
  findMembers(first: number, end: number, last: number): void;
  findRows(origin: number, places: number, size: number, row: number): number;
}

export function simdTextKernels(wasm: Exports): TextKernels {
  const memory = new Uint8Array(wasm.memory.buffer);
  const scratchStarts = new Uint32Array(memory.buffer, at.STARTS);
  const hits = new Int32Array(memory.buffer, at.HITS, wordsFor(MAX_SLAB_ROWS));
  const hashes = new Uint16Array(memory.buffer, at.HASHES);
  const memberStarts = new Uint32Array(memory.buffer, at.MEMBER_STARTS);
  const slots = new Uint16Array(memory.buffer, at.SLOTS, 2 ** 16);
  let loaded: Texts | undefined;

  /** Hashes the rows a window at a time. One that is too long for a window gets 0, and no visit. */
  const hashAll = ({ bytes, starts }: Texts, visit?: (first: number, end: number) => void) => {
    const rows = starts.length - 1;
    scratchStarts.set(starts);
    for (let first = 0; first < rows;) {
      const end = bisect(rows, (row) => starts[row + 1] <= starts[first] + at.LIST_BYTES);
      memory.set(bytes.subarray(starts[first], starts[end]), at.WINDOW);
      hashes[first] = 0;
      wasm.hashRows(first, end, HASH_SEED);
      visit?.(first, end);
      first = Math.max(end, first + 1);
    }
    return hashes.subarray(0, rows);
  };

  const loadMembers = (members: Texts, last: number): void => {
    loaded = members;
    memory.set(members.bytes, at.MEMBERS);
    memberStarts.set(members.starts);
    slots.fill(0, 0, last + 1);
    hashAll(members).forEach((slot, member) => {
      while (slots[slot & last] !== 0) slot++;
      slots[slot & last] = member + 1;
    });
  };

  return {
    tagsOf: (text) => new Uint8Array(hashAll(text)),
    keepListed(mask, text, members) {
      const count = members.starts.length - 1;
      const fits = count <= at.MAX_MEMBERS && members.bytes.length <= at.LIST_BYTES;
      const size = text.starts[mask.length] - text.starts[0];
      if (!fits || size > MAX_HASHED_BYTES * mask.count) return false;
      const last = -1 >>> Math.clz32(SLOTS_PER_MEMBER * count) & slots.length - 1;
      if (loaded !== members) loadMembers(members, last);
      hits.fill(0);
      hashAll(text, (first, end) => wasm.findMembers(first, end, last));
      mask.and(hits);
      return true;
    },
    keepContaining(mask, bytes, starts, needle) {
      const size = needle.bytes.length;
      if (size > at.MAX_NEEDLE || mask.count * SPARSE < mask.length) {
        return PLAIN_TEXT_KERNELS.keepContaining(mask, bytes, starts, needle);
      }
      memory.set(needle.bytes, at.NEEDLE);
      memory.set(needle.folds, at.FOLDS);
      scratchStarts.set(starts.subarray(0, mask.length + 1));
      hits.fill(0);
      const end = starts[mask.length] - size + 1;
      let row = 0;
      for (let origin = starts[0]; origin < end; origin += at.WINDOW_BYTES) {
        const places = Math.min(at.WINDOW_BYTES, end - origin);
        memory.set(bytes.subarray(origin, origin + places + size - 1), at.WINDOW);
        row = wasm.findRows(origin, places, size, row);
      }
      mask.and(hits);
    },
  };
}
