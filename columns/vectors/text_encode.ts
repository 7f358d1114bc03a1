// From strings to their bytes.
import { MAX_TEXT_BYTES } from "../../internal/limits.ts";
import { sumOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { allocateText } from "./text.ts";
import type { TextVector } from "./vector.ts";

/** Up to this many code units, a temporary copy of all the text costs little. */
const MODEST_UNITS = 2 ** 24;
/** From this many code units on, a call into the host encodes faster than a loop. */
const LONG_STRING = 48;
/** So few, joined, mostly fit in memory that the engine has at hand. */
const JOINED_STRINGS = 512;
const BEYOND_ASCII = /[\u0080-\uffff]/;
const SURROGATE = /[\ud800-\udfff]/;

export const MAX_UNIT_BYTES = 3;

const encoder = new TextEncoder();

export function unitsIn(strings: readonly string[]): number {
  let units = 0;
  for (let i = 0; i < strings.length; i++) units += strings[i].length;
  return units;
}

export function textVector(strings: readonly string[]): TextVector {
  const starts = new Uint32Array(strings.length + 1);
  let units = 0;
  for (let i = 0; i < strings.length; i++) {
    units += strings[i].length;
    starts[i + 1] = units;
  }
  if (units > MODEST_UNITS) {
    // Units that are too many already need not be measured.
    const bytes = allocateText(units > MAX_TEXT_BYTES ? units : sumOf(strings, sizeOf));
    encodeEach(strings, bytes, starts, 0);
    return { form: "text", bytes, starts };
  }
  const bytes = withScratch((scratch) => {
    const room = scratch.take(Uint8Array, MAX_UNIT_BYTES * units);
    encodeEach(strings, room, starts, encodeASCII(strings, room, starts));
    return room.slice(0, starts[strings.length]);
  });
  return { form: "text", bytes, starts };
}

/** How many bytes a string takes. */
function sizeOf(string: string): number {
  let size = string.length;
  if (!BEYOND_ASCII.test(string)) return size;
  for (let i = 0; i < string.length; i++) {
    const unit = string.charCodeAt(i);
    if (unit >= 0x80) size += unit < 0x800 ? 1 : 2;
  }
  return size;
}

/** Encodes batches for as long as they take a byte for each unit. Returns the next row. */
function encodeASCII(strings: readonly string[], bytes: Uint8Array, starts: Uint32Array): number {
  for (let row = 0; row < strings.length; row += JOINED_STRINGS) {
    const joined = strings.slice(row, row + JOINED_STRINGS).join("");
    if (encoder.encodeInto(joined, bytes.subarray(starts[row])).written > joined.length) return row;
  }
  return strings.length;
}

function encodeEach(
  strings: readonly string[],
  bytes: Uint8Array,
  starts: Uint32Array,
  first: number,
): void {
  let end = starts[first];
  for (let i = first; i < strings.length; i++) {
    const string = strings[i];
    if (string.length >= LONG_STRING && !SURROGATE.test(string)) {
      end += encoder.encodeInto(string, bytes.subarray(end)).written;
    } else {
      for (let j = 0; j < string.length; j++) end = putUnit(string.charCodeAt(j), bytes, end);
    }
    starts[i + 1] = end;
  }
}

/** Writes one code unit, and returns where it ends. */
export function putUnit(unit: number, bytes: Uint8Array, at: number): number {
  if (unit >= 0x800) {
    bytes[at++] = 0xe0 | unit >> 12;
    bytes[at++] = 0x80 | unit >> 6 & 0x3f;
  } else if (unit >= 0x80) {
    bytes[at++] = 0xc0 | unit >> 6;
  }
  bytes[at] = unit < 0x80 ? unit : 0x80 | unit & 0x3f;
  return at + 1;
}
