import { show } from "../../internal/errors.ts";
import { FLAG_DICT, FLAG_UNIQUE } from "../schema/spec.ts";
import { STRING_STORAGE } from "../storage/text.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const asString = (value: unknown) => typeof value === "string" ? value : undefined;

export const STR: Kind = {
  name: "str",
  storage: STRING_STORAGE,
  flags: ORDERED_FLAGS | FLAG_DICT | FLAG_UNIQUE,
  accepts: (value) => typeof value === "string",
  toScalar: asString,
  toBound: asString,
  hasTuples: true,
};

/** `str` with `opts.values`. */
export function oneOf(values: readonly string[]): Kind {
  const allowed = new Set<unknown>(values);
  return {
    ...STR,
    hint: `one of ${show(values)}`,
    toScalar: (value) => allowed.has(value) ? value as string : undefined,
  };
}
