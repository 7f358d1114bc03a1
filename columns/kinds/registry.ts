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
  ...[...TYPED_KINDS, NUM, STR, BOOL, DATE, I64, U64, BYTES, JSON_VALUE].map((kind) =>
    [kind.name, kind] as const
  ),
  ...TYPED_KINDS.map((kind) => [`${kind.name}vec`, kind] as const),
]);
