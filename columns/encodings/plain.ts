import { BigIntegers } from "./big_integers.ts";
import type { Encoding } from "./encoding.ts";
import { Numbers } from "./numbers.ts";
import { textEncoding } from "./text.ts";
import { type Values, vectorOf } from "./values.ts";
import type { BigVector, NumberVector } from "../vectors/vector.ts";

/** `values` as they are, in the class that suits them. Takes the array over. */
export function plainEncoding(values: Values): Encoding {
  if (typeof values[0] === "string") return textEncoding(values as readonly string[]);
  const { form, items } = vectorOf(values) as NumberVector | BigVector;
  return form === "big" ? new BigIntegers(items) : new Numbers(items);
}
