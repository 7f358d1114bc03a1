import type { NumberArrayType } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { FLAG_DICT, FLAG_UNIQUE } from "../spec.ts";
import { numberStorage } from "../storage.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const asNumber = (value: unknown) => typeof value === "number" ? value : undefined;

/** The numbers that JSON lacks, by the text that stands for them. */
const SPECIAL_NUMBERS = new Map<unknown, number>([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0],
]);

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
    toBound: asNumber,
    toJSON: numberToJSON,
    fromJSON: (json) => typeof json === "string" ? SPECIAL_NUMBERS.get(json) ?? json : json,
    sum: "number",
    lane: type,
    array: type,
  };
}

function integerKind(name: string, type: NumberArrayType): Kind {
  const size = 256 ** type.BYTES_PER_ELEMENT;
  const min = name.startsWith("i") ? -size / 2 : 0;
  const max = min + size - 1;
  return {
    ...numberKind(name, type),
    hint: `${min}..${max}`,
    // Adding 0 turns -0 into 0.
    toScalar: (value) =>
      Number.isInteger(value) && (value as number) >= min && (value as number) <= max
        ? (value as number) + 0
        : undefined,
    integers: [min, max],
  };
}

/** The types that are stored in a typed array, and that vectors are made of. */
export const TYPED_KINDS: Readonly<Record<string, Kind>> = {
  u8: integerKind("u8", Uint8Array),
  i8: integerKind("i8", Int8Array),
  u16: integerKind("u16", Uint16Array),
  i16: integerKind("i16", Int16Array),
  u32: integerKind("u32", Uint32Array),
  i32: integerKind("i32", Int32Array),
  f32: {
    ...numberKind("f32", Float32Array),
    toScalar: (value) => typeof value === "number" ? Math.fround(value) : undefined,
  },
  f64: numberKind("f64", Float64Array),
};

export const NUM: Kind = {
  ...numberKind("num", Float64Array),
  flags: ORDERED_FLAGS | FLAG_DICT | FLAG_UNIQUE,
  array: undefined,
  hasTuples: true,
};
