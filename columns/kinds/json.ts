import { isJSON, MAX_DATA_DEPTH } from "../../internal/data.ts";
import { compareCells } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import { FLAG_RLE } from "../schema/spec.ts";
import { STRING_STORAGE } from "../storage/text.ts";
import type { Kind } from "./kind.ts";

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareCells(a, b)));
}

/** Stored as text, which shares nothing with the caller and keeps the order of keys. */
export const JSON_VALUE: Kind = {
  name: "json",
  hint:
    `finite numbers, strings, booleans, arrays and plain objects, ${MAX_DATA_DEPTH} deep at most`,
  storage: STRING_STORAGE,
  flags: FLAG_RLE,
  accepts: (value) => isJSON(value),
  toScalar: (value) => value !== null && isJSON(value) ? JSON.stringify(value) : undefined,
  fromScalar: (text) => JSON.parse(text as string),
  canonical: (text) =>
    (text as string).includes("{")
      ? JSON.stringify(JSON.parse(text as string), withSortedKeys)
      : text,
};
