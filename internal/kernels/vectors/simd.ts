import { HASH_SEED } from "../../hash.ts";
import { FIRST_FLOAT_LANE, laneOf, LANES, type NumberArray, U16_LANE } from "../../lanes.ts";
import type { WithMemory } from "../load.ts";
import { isNarrow, type Offsets, type VectorKernels } from "./kernels.ts";
import { ITEMS, OFFSETS, PICKED } from "./layout.ts";
import { PLAIN_VECTOR_KERNELS as plain } from "./plain.ts";

/** What assembly.ts exports. */
export interface Exports extends WithMemory {
  pick(length: number, itemBytes: number): void;
  widen(lane: number, from: number, length: number, base: number, step: number, into: number): void;
  code(
    lane: number,
    from: number,
    length: number,
    shift: number,
    scale: number,
    into: number,
  ): void;
  pack(words: number, length: number, range: number, codes: number): void;
  unify(doubles: number, length: number): void;
  firstRows(codes: number, length: number, seen: number, into: number): number;
  spread(words: number, length: number, size: number, into: number, width: number): void;
  hashWords(words: number, length: number, width: number, seed: number, into: number): void;
  numberWords(
    words: number,
    length: number,
    width: number,
    entries: number,
    shift: number,
    keys: number,
    size: number,
    slots: number,
    fresh: number,
  ): number;
  pad(
    bytes: number,
    starts: number,
    ends: number,
    length: number,
    width: number,
    into: number,
  ): void;
  lower(
    slots: number,
    length: number,
    values: number,
    sign: number,
    least: number,
    hasValue: number,
  ): void;
  compare(relation: number, a: number, b: number, length: number, bits: number): void;
  compareIntegers(...operands: [...Parameters<Exports["compare"]>, size: number]): void;
  addMoments(slots: number, length: number, firsts: number, seconds: number, records: number): void;
  tally(
    size: number,
    slots: number,
    length: number,
    from: number,
    base: number,
    step: number,
    totals: number,
  ): void;
}

type ViewType = new (buffer: ArrayBuffer, byteOffset: number) => NumberArray;

const PAGE_BYTES = 65536;
/** Below one wanted item in this many, reading those beats copying all in. */
const SPARSE = 16;

export function simdVectorKernels(wasm: Exports): VectorKernels {
  let buffer = wasm.memory.buffer as ArrayBuffer;
  const viewsOf = () => LANES.map((type) => new (type as unknown as ViewType)(buffer, ITEMS));
  let views = viewsOf();

  const isResident = (array: NumberArray) => array.buffer === buffer;
  const isWorthCopying = (items: NumberArray, into: NumberArray) =>
    isResident(into) && into.length * SPARSE >= items.length;

  /** Copies the wanted items in, and gives their address. */
  const load = (items: NumberArray, offsets: Offsets): number => {
    views[laneOf(items)].set(items);
    if (!offsets) return ITEMS;
    views[U16_LANE].set(offsets, OFFSETS / 2);
    wasm.pick(offsets.length, items.BYTES_PER_ELEMENT);
    return PICKED;
  };

  return {
    reserve(bytes) {
      if (bytes <= buffer.byteLength) return buffer;
      wasm.memory.grow(Math.ceil((bytes - buffer.byteLength) / PAGE_BYTES));
      buffer = wasm.memory.buffer as ArrayBuffer;
      views = viewsOf();
      return buffer;
    },

    widen(items, offsets, base, step, into) {
      if (!isWorthCopying(items, into) || (items instanceof Float64Array && !offsets)) {
        return plain.widen(items, offsets, base, step, into);
      }
      wasm.widen(laneOf(items), load(items, offsets), into.length, base, step, into.byteOffset);
    },

    code(items, offsets, shift, scale, into) {
      if (!isWorthCopying(items, into) || laneOf(items) >= FIRST_FLOAT_LANE) {
        return plain.code(items, offsets, shift, scale, into);
      }
      wasm.code(laneOf(items), load(items, offsets), into.length, shift, scale, into.byteOffset);
    },

    pack(words, range, codes) {
      if (!isResident(words) || !isResident(codes)) return plain.pack(words, range, codes);
      wasm.pack(words.byteOffset, words.length, range, codes.byteOffset);
    },

    unify(doubles) {
      if (!isResident(doubles)) return plain.unify(doubles);
      wasm.unify(doubles.byteOffset, doubles.length);
    },

    firstRows(codes, seen, into) {
      if (![codes, seen, into].every(isResident)) return plain.firstRows(codes, seen, into);
      return wasm.firstRows(codes.byteOffset, codes.length, seen.byteOffset, into.byteOffset);
    },

    spread(words, size, into, width) {
      if (![words, into].every(isResident)) return plain.spread(words, size, into, width);
      wasm.spread(words.byteOffset, words.length / size, size, into.byteOffset, width);
    },

    hashWords(words, width, into) {
      if (![words, into].every(isResident)) return plain.hashWords(words, width, into);
      wasm.hashWords(words.byteOffset, words.length / width, width, HASH_SEED, into.byteOffset);
    },

    numberWords(table, words, width, keys) {
      const { entries, slots, fresh } = table;
      if (![words, keys, entries, slots, fresh].every(isResident)) {
        return plain.numberWords(table, words, width, keys);
      }
      table.size = wasm.numberWords(
        words.byteOffset,
        words.length / width,
        width,
        entries.byteOffset,
        table.shift,
        keys.byteOffset,
        table.size,
        slots.byteOffset,
        fresh.byteOffset,
      );
    },

    pad(bytes, starts, ends, into) {
      if (![bytes, starts, ends, into].every(isResident)) {
        return plain.pad(bytes, starts, ends, into);
      }
      const { length } = starts;
      wasm.pad(
        bytes.byteOffset,
        starts.byteOffset,
        ends.byteOffset,
        length,
        into.length / length,
        into.byteOffset,
      );
    },

    lower(slots, values, sign, least, hasValue) {
      if (![slots, values, least, hasValue].every(isResident)) {
        return plain.lower(slots, values, sign, least, hasValue);
      }
      wasm.lower(
        slots.byteOffset,
        slots.length,
        values.byteOffset,
        sign,
        least.byteOffset,
        hasValue.byteOffset,
      );
    },

    compare(relation, a, b, bits) {
      const size = a.BYTES_PER_ELEMENT;
      if (isNarrow(a) && isResident(bits)) {
        const view = views[laneOf(a)];
        view.set(a);
        view.set(b, PICKED / size);
        return wasm.compareIntegers(relation, ITEMS, PICKED, a.length, bits.byteOffset, size);
      }
      if (![a, b, bits].every(isResident)) return plain.compare(relation, a, b, bits);
      const compare = size === 4 ? wasm.compareIntegers : wasm.compare;
      compare(relation, a.byteOffset, b.byteOffset, a.length, bits.byteOffset, size);
    },

    addMoments(slots, firsts, seconds, records) {
      if (![slots, firsts, seconds, records].every(isResident)) {
        return plain.addMoments(slots, firsts, seconds, records);
      }
      wasm.addMoments(
        slots.byteOffset,
        slots.length,
        firsts.byteOffset,
        seconds.byteOffset,
        records.byteOffset,
      );
    },

    tally(slots, values, totals) {
      if (!isResident(slots) || !isResident(totals)) return plain.tally(slots, values, totals);
      const { items, base, step } = values;
      const from = isResident(items) ? items.byteOffset : load(items, undefined);
      const size = items.BYTES_PER_ELEMENT;
      wasm.tally(size, slots.byteOffset, slots.length, from, base, step, totals.byteOffset);
    },
  };
}
