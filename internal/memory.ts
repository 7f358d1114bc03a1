import { type Scalar, sumOf } from "./scalars.ts";
import { isWide } from "./text.ts";

// Sizes on 64-bit hosts. Engines do not report them, so they come from measuring the heap.
const POINTER = 8;
const HEADER = 16;
/** JavaScriptCore, known by the `line` of its errors, keeps a string's text in a second object. */
const STRING_HEADER = "line" in new Error() ? 2 * HEADER : HEADER;
const TYPED_ARRAY = 200;
const MAP_SLOT = 28;

/** A small object with its fields. */
export const OBJECT_BYTES = 96;

export function typedArrayBytes(array: ArrayBufferView | undefined): number {
  return array ? TYPED_ARRAY + array.byteLength : 0;
}

/** An array of scalars and what it points to, counting equal values once. */
export function scalarArrayBytes(values: readonly Scalar[]): number {
  const textBytes = (text: string) =>
    STRING_HEADER + POINTER * Math.ceil(text.length * (isWide(text) ? 2 : 1) / POINTER);
  return POINTER * values.length +
    sumOf([...new Set(values)], (value) => typeof value === "string" ? textBytes(value) : 0);
}

/** A `Map` without its keys and values: its capacity is a power of two. */
export function mapBytes(size: number): number {
  return OBJECT_BYTES + MAP_SLOT * 2 ** Math.ceil(Math.log2(size));
}
