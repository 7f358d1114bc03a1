import { I64, U64 } from "./big_integers.ts";
import { BOOL } from "./bool.ts";
import { BYTES } from "./bytes.ts";
import { DATE } from "./date.ts";
import { JSON_VALUE } from "./json.ts";
import type { Kind } from "./kind.ts";
import { NUM, TYPED_KINDS } from "./numbers.ts";
import { STR } from "./strings.ts";

/** Every built-in type. A vector type has the kind of its components. */
export const KINDS: ReadonlyMap<string, Kind> = new Map([
  ...Object.entries(TYPED_KINDS),
  ...Object.entries(TYPED_KINDS).map(([name, kind]) => [`${name}vec`, kind] as const),
  ["num", NUM],
  ["str", STR],
  ["bool", BOOL],
  ["date", DATE],
  ["i64", I64],
  ["u64", U64],
  ["bytes", BYTES],
  ["json", JSON_VALUE],
]);
