import type { Mask } from "../../internal/mask.ts";
import type { Test } from "../../internal/spans.ts";
import type { Vector } from "../vectors/vector.ts";
import { keepBigIntegers } from "./big_integers.ts";
import { keepNumbers } from "./numbers.ts";

/** Below one selected row in this many, testing those rows beats scanning all of them. */
const SPARSE = 128;

export function isSparse(mask: Mask): boolean {
  return mask.count * SPARSE < mask.length;
}

/** Keeps the rows of `mask` that pass, unless no kernel serves the two; says whether it did. */
export function keepInVector(vector: Vector, test: Test, mask: Mask): boolean {
  if (vector.form === "numbers") keepNumbers(vector, test, mask);
  else if (vector.form === "big" && test.edges) keepBigIntegers(vector, test, mask);
  else return false;
  return true;
}
