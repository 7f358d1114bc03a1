import { BigIntegers } from "./big_integers.ts";
import type { Encoding } from "./encoding.ts";
import { isNumeric, type Values } from "./values.ts";
import { Numbers } from "./numbers.ts";
import { Strings } from "./strings.ts";

/** `values` as they are, in the class that suits them. Takes the array over. */
export function plainEncoding(values: Values): Encoding {
  if (isNumeric(values)) return new Numbers(values);
  if (typeof values[0] === "string") return new Strings(values as readonly string[]);
  if (values.some((value) => typeof value === "bigint")) return BigIntegers.of(values);
  return new Numbers(new Float64Array(values as readonly number[]));
}
