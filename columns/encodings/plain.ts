import { BigIntegers } from "./big_integers.ts";
import type { Encoding } from "./encoding.ts";
import { Numbers } from "./numbers.ts";
import { textEncoding } from "./text.ts";
import { isNumeric, type Values } from "./values.ts";

/** `values` as they are, in the class that suits them. Takes the array over. */
export function plainEncoding(values: Values): Encoding {
  if (isNumeric(values)) return new Numbers(values);
  if (typeof values[0] === "string") return textEncoding(values as readonly string[]);
  if (values.every((value) => typeof value === "number")) {
    return new Numbers(new Float64Array(values));
  }
  const type = values.some((value) => (value as bigint) < 0) ? BigInt64Array : BigUint64Array;
  return new BigIntegers(new type(values.map(BigInt)));
}
