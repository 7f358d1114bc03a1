import { LANES, type NumberArrayType } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { FLAG_DICT, FLAG_UNIQUE } from "../schema/spec.ts";
import { numberStorage } from "../storage/numbers.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const asNumber = (value: unknown) => typeof value === "number" ? value : undefined;

/** The number that equals a bigint, unless it would be rounded. */
function exactNumber(operand: unknown): number | undefined {
  if (typeof operand !== "bigint") return undefined;
  const nearest = Number(operand);
  return Number.isFinite(nearest) && BigInt(nearest) === operand ? nearest : undefined;
}

/** The numbers that JSON lacks are written as text. */
function numberToJSON(value: Scalar): unknown {
  return Object.is(value, -0) ? "-0" : Number.isFinite(value) ? value : String(value);
}

function numberKind(name: string, type: NumberArrayType): Kind {
  return {
    name,
    storage: numberStorage(type),
    flags: ORDERED_FLAGS,
    accepts: (value) => typeof value === "number",
    toScalar: asNumber,
    fromStandIn: exactNumber,
    toBound: (value) => typeof value === "bigint" ? exactNumber(value) ?? value : asNumber(value),
    toJSON: numberToJSON,
    fromJSON: (json) =>
      typeof json === "string" && numberToJSON(+json) === json ? +json : undefined,
    sum: "number",
    lane: type,
    array: type,
    someIntegers: [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  };
}

function typedKind(name: string, lane: number): Kind {
  const kind = numberKind(name, LANES[lane]);
  if (name === "f64") return kind;
  if (name === "f32") {
    return {
      ...kind,
      toScalar: (value) => typeof value === "number" ? Math.fround(value) : undefined,
      someIntegers: [-(2 ** 24), 2 ** 24],
    };
  }
  const size = 256 ** LANES[lane].BYTES_PER_ELEMENT;
  const min = name.startsWith("i") ? -size / 2 : 0;
  const max = min + size - 1;
  return {
    ...kind,
    hint: `${min}..${max}`,
    // Adding 0 turns -0 into 0.
    toScalar: (value) =>
      Number.isInteger(value) && (value as number) >= min && (value as number) <= max
        ? (value as number) + 0
        : undefined,
    integers: [min, max],
    someIntegers: undefined,
  };
}

/** The types that are stored in a typed array, and that vectors are made of; by lane. */
export const TYPED_KINDS: readonly Kind[] = ["u8", "i8", "u16", "i16", "u32", "i32", "f32", "f64"]
  .map(typedKind);

export const NUM: Kind = {
  ...numberKind("num", Float64Array),
  flags: ORDERED_FLAGS | FLAG_DICT | FLAG_UNIQUE,
  array: undefined,
  hasTuples: true,
};
