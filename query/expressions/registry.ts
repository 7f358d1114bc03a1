import { BOOLEAN_METHODS, NUMBER_METHODS } from "./functions/numbers.ts";
import type { Methods, ValueType } from "./function.ts";
import { DATE_METHODS } from "./functions/dates.ts";
import { TEXT_METHODS } from "./functions/text.ts";
import { TUPLE_METHODS } from "./functions/tuples.ts";
import { VECTOR_METHODS } from "./functions/vectors.ts";

/** The methods that give null for null, by the type of their subject. */
export const METHODS: Partial<Record<ValueType, Methods>> = {
  number: NUMBER_METHODS,
  boolean: BOOLEAN_METHODS,

  text: TEXT_METHODS,
  date: DATE_METHODS,
  tuple: TUPLE_METHODS,
  vector: VECTOR_METHODS,
};
