import type { Vector } from "../vectors/vector.ts";
import { BigIntegers } from "./big_integers.ts";
import type { Encoding } from "./encoding.ts";
import { encodingOfNumbers } from "./offsets.ts";
import { Text } from "./text.ts";

/** The encoding that holds `vector` as it is. Takes its arrays over. */
export function encodingOf(vector: Vector): Encoding {
  if (vector.form === "text") return new Text(vector);
  if (vector.form === "big") return new BigIntegers(vector.items);
  return encodingOfNumbers(vector);
}
