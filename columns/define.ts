import { isCount, isPlainObject, isRecord } from "../internal/checks.ts";
import { cloneData, isJSON } from "../internal/data.ts";
import { type Expect, expecting, fail, reportingAs, show, unexpected } from "../internal/errors.ts";
import { nearest } from "../internal/text.ts";
import { CUSTOM_TYPES, storageOf } from "./custom_types.ts";
import { Dictionary } from "./dictionary.ts";
import { type Definition, Field } from "./field.ts";
import type { Kind } from "./kinds/kind.ts";
import { KINDS } from "./kinds/kinds.ts";
import { oneOf, STR } from "./kinds/strings.ts";
import {
  type Cardinality,
  type ColumnOptions,
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  type FullColumnSpec,
  REQUIRED,
} from "./spec.ts";
import { CODE_STORAGE, type Layout } from "./storage.ts";

const FLAGS_BY_NAME = {
  DICT: FLAG_DICT,
  BITMAP: FLAG_BITMAP,
  UNIQUE: FLAG_UNIQUE,
  RLE: FLAG_RLE,
  SORTED: FLAG_SORTED,
  KEY: FLAG_KEY,
};

const FLAGS_BY_SHAPE = {
  single: -1,
  vector: FLAG_BITMAP | FLAG_RLE,
  tuple: FLAG_BITMAP | FLAG_DICT | FLAG_UNIQUE,
};

const CUSTOM_FLAGS = ~0xffff;
/** The most decimals that `toFixed` takes. */
const MAX_PRECISION = 100;

const expect: Expect = expecting("INVALID_SCHEMA");

/** Checks a spec. `readDefault` converts a default that is not in the form that users give. */
export function defineField(
  name: string,
  given: unknown,
  readDefault?: (field: Field, found: unknown) => unknown,
): Field {
  const spec = fillIn(name, given);
  const definition = workOut(name, spec);
  const dictionary = spec.flags & FLAG_DICT ? new Dictionary() : undefined;
  const field = new Field(definition, dictionary);
  if (spec.default === undefined || spec.default === null) {
    const needsDefault = field.isNullable && field.layout.shape === "vector";
    expect(!needsDefault, "a default, since a vector cannot be null", spec.default, name);
    return field;
  }
  return reportingAs("INVALID_SCHEMA", [], () => {
    const value = readDefault ? readDefault(field, spec.default) : spec.default;
    const fallback = field.toCell(value);
    const kept = field.codec ? field.toValue(fallback) : cloneData(value);
    return new Field({ ...definition, spec: { ...spec, default: kept }, fallback }, dictionary);
  });
}

/** The field with other index flags, and the same dictionary. */
export function withFlags(field: Field, flags: number): Field {
  return new Field(defineField(field.name, { ...field.spec, flags }), field.dictionary);
}

function fillIn(name: string, given: unknown): FullColumnSpec {
  if (typeof name !== "string") unexpected("INVALID_SCHEMA", "a column name", name);
  expect(!name.startsWith("__"), 'a name that does not start with "__"', name, name);
  expect(isRecord(given), 'a spec such as { type: "str" }', given, name);
  const entries = Object.entries(given as object).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    expect(key === "default" || isJSON(value), `${key} to be JSON data`, value, name);
  }
  const copy = Object.fromEntries(
    entries.map(([key, value]) => [key, key === "default" ? value : cloneData(value)]),
  );
  return { cardinality: REQUIRED, flags: 0, ...copy } as FullColumnSpec;
}

function workOut(name: string, spec: FullColumnSpec): Definition {
  const codec = CUSTOM_TYPES.get(spec.type);
  const storage = codec && storageOf(codec);
  const type = storage?.type ?? spec.type;
  const kind = withOptions(name, KINDS.get(type) ?? unknownType(name, type), spec);

  const [min, max] = checkCardinality(name, spec.cardinality);
  if (storage?.cardinality) expect(max === 1, "cardinality [1, 1] or [0, 1]", [min, max], name);
  const [least, most] = checkCardinality(name, storage?.cardinality ?? [min, max]);
  const shape = type.endsWith("vec") ? "vector" : most > 1 ? "tuple" : "single";
  if (shape === "vector") {
    expect(least === 0 || least === most, "cardinality [n, n] or [0, n]", [least, most], name);
  } else if (shape === "tuple") {
    expect(kind.hasTuples, `cardinality [1, 1] or [0, 1] for ${type}`, [least, most], name);
  }
  checkFlags(
    name,
    spec,
    shape,
    kind.flags & FLAGS_BY_SHAPE[shape] | (codec?.flags ?? 0) & CUSTOM_FLAGS,
  );

  const layout: Layout = {
    storage: spec.flags & FLAG_DICT ? CODE_STORAGE : kind.storage,
    shape,
    width: shape === "vector" ? most : 1,
  };
  const size = [shape === "vector" ? most : least, most] as const;
  return { name, spec, kind, layout, size, codec, fallback: min === 0 ? null : undefined };
}

function unknownType(column: string, type: unknown): never {
  const known = [...KINDS.keys(), ...CUSTOM_TYPES.keys()];
  const expected = `a built-in or registered type such as ${show(nearest(show(type), known))}`;
  unexpected("INVALID_SCHEMA", expected, type, { column });
}

function checkCardinality(column: string, given: unknown): Cardinality {
  const [min, max] = Array.isArray(given) && given.length === 2 ? given : [];
  const isValid = isCount(min) && isCount(max) && min <= max && max >= 1 && max < 2 ** 32;
  expect(
    isValid,
    "cardinality [min, max], whole numbers with min <= max and max >= 1",
    given,
    column,
  );
  return [min, max];
}

function checkFlags(column: string, spec: FullColumnSpec, shape: string, allowed: number): void {
  const { flags, type } = spec;
  const isWord = typeof flags === "number" && (flags >>> 0 === flags || (flags | 0) === flags);
  expect(isWord, "flags to be FLAG_* constants joined with |", flags, column);
  const refused = flags & ~allowed;
  if (refused === 0) return;
  const flag = Object.entries(FLAGS_BY_NAME).find(([, bit]) => refused & bit)?.[0] ??
    `flag 0x${(refused >>> 0).toString(16)}`;
  const target = shape === "tuple" ? `a tuple of ${type}` : type;
  fail("INVALID_SCHEMA", `${flag} not supported on ${target}`, { column });
}

function withOptions(column: string, kind: Kind, { opts = {}, flags }: FullColumnSpec): Kind {
  expect(isPlainObject(opts), "opts to be an object", opts, column);
  const { prec, values }: ColumnOptions = opts;
  if (prec !== undefined) {
    const expected = `opts.prec to be a whole number up to ${MAX_PRECISION}`;
    expect(isCount(prec) && prec <= MAX_PRECISION, expected, prec, column);
    expect(!(flags & FLAG_KEY), "no opts.prec on a key, as rounding merges keys", prec, column);
  }
  if (values === undefined) return kind;
  expect(kind === STR, "opts.values on a str column only", values, column);
  const areStrings = Array.isArray(values) && values.every((value) => typeof value === "string");
  expect(areStrings && values.length > 0, "opts.values to be a list of strings", values, column);
  return oneOf(values);
}
