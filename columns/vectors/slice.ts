import { sliceText } from "./text.ts";
import type { Vector } from "./vector.ts";

/** The scalars `[start, end)`, in the same memory. */
export function sliceOf<V extends Vector>(vector: V, start: number, end: number): V {
  if (vector.form === "text") return sliceText(vector, start, end) as V;
  return { ...vector, items: vector.items.subarray(start, end) };
}
