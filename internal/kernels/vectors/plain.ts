import { hasBit, setBit } from "../../bitfield.ts";
import { type NumberArray, wordsIn } from "../../lanes.ts";
import { pickInto } from "../../pick.ts";
import { equalScalars } from "../../scalars.ts";
import { specialised } from "../../specialise.ts";
import { hashWords, numberWords, pad, spread } from "./hashing.ts";
import type { Addends, Offsets, VectorKernels } from "./kernels.ts";
import { COUNT, MEANS, MOMENTS, ORIGINS, PRODUCTS, SQUARES } from "./layout.ts";
import { ABOVE, AT_LEAST, EQUAL } from "./layout.ts";

let memory = new ArrayBuffer(0);

function copyItems(items: NumberArray, offsets: Offsets, into: NumberArray): void {
  if (offsets) pickInto(items, offsets, into);
  else into.set(items);
}

function tally(slots: Int32Array, { items, base, step }: Addends, totals: Float64Array): void {
  for (let i = 0; i < slots.length; i++) {
    const at = 2 * slots[i];
    totals[at] += base + step * items[i];
    totals[at + 1]++;
  }
}

/** The twins of the SIMD kernels, in JavaScript. */
export const PLAIN_VECTOR_KERNELS: VectorKernels = {
  reserve(bytes) {
    if (memory.byteLength < bytes) memory = new ArrayBuffer(bytes);
    return memory;
  },

  widen(items, offsets, base, step, into) {
    copyItems(items, offsets, into);
    if (base === 0 && step === 1) return;
    for (let i = 0; i < into.length; i++) into[i] = base + step * into[i];
  },

  code(items, offsets, shift, scale, into) {
    copyItems(items, offsets, into);
    if (shift === 0 && scale === 1) return;
    for (let i = 0; i < into.length; i++) into[i] = (shift | 0) + Math.imul(scale, into[i]);
  },

  pack(words, range, codes) {
    for (let i = 0; i < words.length; i++) words[i] = Math.imul(words[i], range) + codes[i];
  },

  unify(doubles) {
    const words = wordsIn(doubles);
    for (let i = 0; i < doubles.length; i++) {
      if (doubles[i] === 0) doubles[i] = 0;
      else if (doubles[i] !== doubles[i]) words.fill(-1, 2 * i, 2 * i + 2);
    }
  },

  firstRows(codes, seen, into) {
    let found = 0;
    for (let row = 0; row < codes.length; row++) {
      if (hasBit(seen, codes[row])) continue;
      setBit(seen, codes[row]);
      into[found++] = row;
    }
    return found;
  },

  spread,
  hashWords,
  numberWords,
  pad,

  lower(slots, values, sign, least, hasValue) {
    for (let i = 0; i < slots.length; i++) {
      least[slots[i]] = Math.min(least[slots[i]], sign * values[i]);
      hasValue[slots[i]] = 1;
    }
  },

  compare(relation, a, b, bits) {
    bits.fill(0);
    for (let i = 0; i < a.length; i++) {
      let holds: boolean;
      if (relation === ABOVE) holds = a[i] > b[i];
      else if (relation === AT_LEAST) holds = a[i] >= b[i];
      else holds = equalScalars(a[i], b[i]) === (relation === EQUAL);
      bits[i >>> 5] |= Number(holds) << i;
    }
  },

  addMoments(slots, firsts, seconds, records) {
    for (let row = 0; row < slots.length; row++) {
      if (slots[row] < 0) continue;
      const at = MOMENTS * slots[row];
      const count = ++records[at + COUNT];
      if (count === 1) {
        records[at + ORIGINS] = firsts[row];
        records[at + ORIGINS + 1] = seconds[row];
      }
      const share = 1 / count;
      const first = firsts[row] - records[at + ORIGINS] - records[at + MEANS];
      const second = seconds[row] - records[at + ORIGINS + 1] - records[at + MEANS + 1];
      records[at + MEANS] += first * share;
      records[at + MEANS + 1] += second * share;
      records[at + SQUARES] += (first - first * share) * first;
      records[at + SQUARES + 1] += (second - second * share) * second;
      records[at + PRODUCTS] += (first - first * share) * second;
    }
  },

  tally: (slots, values, totals) => specialised(tally, values.items)(slots, values, totals),
};
