// Moving scalars and nulls along a route.
import { type Bitfield, copyBits, pickBits, setBit, wordsFor } from "../../internal/bitfield.ts";
import {
  FIRST_FLOAT_LANE,
  laneOf,
  laneRange,
  type NumberArray,
  type NumberArrayType,
  wordsIn,
} from "../../internal/lanes.ts";
import { pickHalvesInto, pickInto } from "../../internal/pick.ts";
import type { Scratch } from "../../internal/scratch.ts";
import { specialised } from "../../internal/specialise.ts";
import type { Encoding } from "../encodings/encoding.ts";
import { encodingOf } from "../encodings/from_vector.ts";
import type { Field } from "../schema/field.ts";
import { bigWordsOf } from "../vectors/widen.ts";
import { integerType, narrowestOfBig } from "../vectors/narrow.ts";
import { allocateText, viewOf } from "../vectors/text.ts";
import type { BigVector, NumberVector, TextVector, Vector } from "../vectors/vector.ts";
import type { Route } from "./route.ts";

/** Makes what lies in some slots of a stage into a part of a block. */
type Unload<Part> = (slots: Uint32Array, nulls?: Bitfield) => Part;

/** From this many bytes on, a native copy makes up for its call. */
const LONG_TEXT = 160;
/** Room for staged text is borrowed in pieces of about this size. */
const ROOM_BYTES = 2 ** 24;

/** `vectors` has one for each stretch of the route. */
export function stageScalars(
  field: Field,
  vectors: readonly Vector[],
  route: Route,
  scratch: Scratch,
): Unload<Encoding> {
  if (field.layout.storage.blank === "") return stageText(vectors as TextVector[], route, scratch);
  return vectors.some(({ form }) => form === "big")
    ? stageBigIntegers(field, vectors as BigVector[], route, scratch)
    : stageNumbers(field, vectors as NumberVector[], route, scratch);
}

function moveScaled(
  { items, base, step }: NumberVector,
  positions: Uint32Array,
  target: NumberArray,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) target[i] = base + step * items[positions[i]];
}

/** An array type that holds whatever the lanes of `vectors` can. */
function commonType(vectors: readonly NumberVector[]): NumberArrayType {
  if (vectors.every(({ items }) => items instanceof Float32Array)) return Float32Array;
  let least = 0;
  let greatest = 0;
  for (const { items, base, step } of vectors) {
    if (laneOf(items) >= FIRST_FLOAT_LANE) return Float64Array;
    const [first, last] = laneRange(items);
    least = Math.min(least, base + first);
    greatest = Math.max(greatest, base + step * last);
  }
  return integerType(least, greatest);
}

function stageNumbers(
  { layout }: Field,
  vectors: readonly NumberVector[],
  { stretches, offsets }: Route,
  scratch: Scratch,
): Unload<Encoding> {
  const type = commonType(vectors) as Float64ArrayConstructor;
  const stage = scratch.take(type, offsets.length + 1);
  stretches.forEach(({ from, to }, i) => {
    const { items, base, step } = vectors[i];
    if (base === 0 && step === 1) pickInto(items, offsets, stage, from, to);
    else specialised(moveScaled, items, stage)(vectors[i], offsets, stage, from, to);
  });
  stage[offsets.length] = 0;
  let values = new type(0);
  return (slots, nulls) => {
    if (values.length < slots.length) values = scratch.take(type, slots.length);
    pickInto(stage, slots, values);
    return layout.storage.join([values.subarray(0, slots.length)], nulls);
  };
}

function stageBigIntegers(
  { kind }: Field,
  vectors: readonly (NumberVector | BigVector)[],
  { stretches, offsets }: Route,
  scratch: Scratch,
): Unload<Encoding> {
  const stage = scratch.take(Int32Array, 2 * offsets.length + 2).fill(0, -2);
  stretches.forEach(({ from, to }, i) => {
    pickHalvesInto(bigWordsOf(vectors[i]), offsets, stage, from, to);
  });
  const type = kind.name === "u64" ? BigUint64Array : BigInt64Array;
  return (slots, nulls) => {
    const items = new type(slots.length);
    pickHalvesInto(stage, slots, wordsIn(items));
    return encodingOf(narrowestOfBig({ form: "big", items }, nulls));
  };
}

/** The stage holds each string's stretch, start and size, and the bytes lie in borrowed memory. */
function stageText(
  vectors: readonly TextVector[],
  { stretches, offsets }: Route,
  scratch: Scratch,
): Unload<Encoding> {
  const stage = scratch.take(Uint32Array, 3 * offsets.length + 3).fill(0, -3);
  let room = new Uint8Array(0);
  const sources = stretches.map(({ from, to }, stretch) => {
    const { bytes, starts } = vectors[stretch];
    let size = 0;
    for (let slot = from; slot < to; slot++) {
      stage[3 * slot] = stretch;
      stage[3 * slot + 1] = size;
      stage[3 * slot + 2] = starts[offsets[slot] + 1] - starts[offsets[slot]];
      size += stage[3 * slot + 2];
    }
    if (size > room.length) {
      const expected = Math.min(size * (stretches.length - stretch), ROOM_BYTES);
      room = scratch.take(Uint8Array, Math.max(size, expected));
    }
    const staged = room.subarray(0, size);
    room = room.subarray(size);
    const [source, target] = [bytes, staged].map(viewOf);
    for (let slot = from; slot < to; slot++) {
      copyBytes(source, starts[offsets[slot]], target, stage[3 * slot + 1], stage[3 * slot + 2]);
    }
    return target;
  });
  return (slots) => {
    const starts = new Uint32Array(slots.length + 1);
    let size = 0;
    for (let i = 0; i < slots.length; i++) {
      size += stage[3 * slots[i] + 2];
      starts[i + 1] = size;
    }
    const bytes = allocateText(size);
    const target = viewOf(bytes);
    for (let i = 0; i < slots.length; i++) {
      const at = 3 * slots[i];
      copyBytes(sources[stage[at]], stage[at + 1], target, starts[i], stage[at + 2]);
    }
    return encodingOf({ form: "text", bytes, starts });
  };
}

function copyBytes(source: DataView, from: number, target: DataView, to: number, size: number) {
  if (size >= LONG_TEXT) {
    const bytes = new Uint8Array(source.buffer, source.byteOffset + from, size);
    new Uint8Array(target.buffer, target.byteOffset + to).set(bytes);
  } else if (size >= 4) {
    const last = size - 4;
    for (let i = 0; i < last; i += 4) {
      target.setInt32(to + i, source.getInt32(from + i, true), true);
    }
    target.setInt32(to + last, source.getInt32(from + last, true), true);
  } else {
    for (let i = 0; i < size; i++) target.setUint8(to + i, source.getUint8(from + i));
  }
}

/** `nulls` has those of the block of each stretch. */
export function stageNulls(
  nulls: readonly (Bitfield | undefined)[],
  { stretches, offsets, hasGaps }: Route,
  scratch: Scratch,
): Unload<Bitfield | undefined> {
  if (!hasGaps && !nulls.some(Boolean)) return () => undefined;
  const stage = scratch.take(Int32Array, wordsFor(offsets.length + 1)).fill(0);
  setBit(stage, offsets.length);
  stretches.forEach(({ from, to }, i) => {
    const words = nulls[i];
    if (words) copyBits(pickBits(words, offsets.subarray(from, to)), 0, stage, from, to - from);
  });
  return (slots) => pickBits(stage, slots);
}
