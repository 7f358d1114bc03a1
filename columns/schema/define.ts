import { cloneData, isJSON } from "../../internal/data.ts";
import { expectSchema, fail, reportingAs, show, unexpected } from "../../internal/errors.ts";
import { isCount, isPlainObject, isRecord } from "../../internal/shapes.ts";
import { nearest } from "../../internal/text.ts";
import { Dictionary } from "../storage/dictionary.ts";
import { type Field, fieldOf } from "./field.ts";
import type { Kind } from "../kinds/kind.ts";
import { KINDS } from "../kinds/registry.ts";
import { oneOf, STR } from "../kinds/strings.ts";
import {
  type Cardinality,
  type ColumnOptions,
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_UNIQUE,
  FLAGS_BY_NAME,
  type FullColumnSpec,
} from "./spec.ts";
import type { Layout } from "../storage/layout.ts";
import { CODE_STORAGE, laneStorage } from "../storage/numbers.ts";

const FLAGS_BY_SHAPE = {
  single: -1,
  vector: FLAG_BITMAP | FLAG_RLE,
  tuple: FLAG_BITMAP | FLAG_DICT | FLAG_UNIQUE,
};

/** Works a spec out, but for its default. */
type Definer = (name: string, spec: FullColumnSpec) => Field;

export const CUSTOM_TYPES = new Map<string, Definer>();

/** The most decimals that `toFixed` takes. */
const MAX_PRECISION = 100;

/** Checks a spec. `readDefault` converts a default that is not in the form that users give. */
export function defineField(
  name: string,
  given: unknown,
  readDefault?: (field: Field, found: unknown) => unknown,
): Field {
  const spec = fillIn(name, given);
  const field = (CUSTOM_TYPES.get(spec.type) ?? builtInField)(name, spec);
  if (spec.default === undefined || spec.default === null) {
    const needsDefault = field.isNullable && field.layout.shape === "vector";
    expectSchema(!needsDefault, "a default, as a vector cannot be null", spec.default, name);
    return field;
  }
  return reportingAs("INVALID_SCHEMA", () => {
    const value = readDefault?.(field, spec.default) ?? spec.default;
    const fallback = field.toCell(value);
    const kept = field.bare ? field.toValue(fallback) : value;
    return fieldOf(
      { ...field.definition, spec: { ...spec, default: kept }, fallback },
      field.dictionary,
    );
  });
}

function fillIn(name: string, given: unknown): FullColumnSpec {
  expectSchema(typeof name === "string", "a column name", name);
  expectSchema(!name.startsWith("__"), 'a name that does not start with "__"', name, name);
  expectSchema(isRecord(given), "a spec: { type }", given, name);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    expectSchema(key === "default" || isJSON(value), `${key} to be JSON data`, value, name);
  }
  return cloneData(
    { cardinality: [1, 1], flags: 0, ...Object.fromEntries(entries) } as unknown as FullColumnSpec,
  );
}

export function builtInField(name: string, spec: FullColumnSpec): Field {
  const flags = spec.flags;
  const plain = KINDS.get(spec.type) ??
    misspelt("type", spec.type, [...KINDS.keys(), ...CUSTOM_TYPES.keys()], name);
  const kind = withOptions(name, plain, spec);
  const isVector = spec.type.endsWith("vec");
  const [least, most] = checkCardinality(name, spec.cardinality, isVector || kind.hasTuples);
  expectSchema(
    !isVector || least % most === 0,
    "cardinality [n, n] or [0, n]",
    [least, most],
    name,
  );
  const shape = isVector ? "vector" : most > 1 ? "tuple" : "single";

  expectSchema(
    typeof flags === "number" && (flags >>> 0 === flags || (flags | 0) === flags),
    "flags to be FLAG_* constants",
    flags,
    name,
  );
  const refused = flags & ~(kind.flags & FLAGS_BY_SHAPE[shape]);
  if (refused) {
    const named = [...FLAGS_BY_NAME].find(([, bit]) => bit === (refused & -refused));
    const flag = named?.[0].toUpperCase() ?? `0x${(refused >>> 0).toString(16)}`;
    fail(
      "INVALID_SCHEMA",
      `${flag} not supported on ${shape === "tuple" ? "tuples" : spec.type}`,
      name,
    );
  }

  const layout: Layout = {
    storage: flags & FLAG_DICT ? CODE_STORAGE : isVector ? laneStorage(kind.lane!) : kind.storage,
    shape,
    width: isVector ? most : 1,
  };
  const size = [isVector ? most : least, most] as const;
  return fieldOf(
    { name, spec, kind, layout, size, fallback: least === 0 ? null : undefined },
    flags & FLAG_DICT ? new Dictionary() : undefined,
  );
}

/** Refuses the name of a type or flag, and offers the nearest that is `known`. */
export function misspelt(
  sort: string,
  found: unknown,
  known: Iterable<string>,
  column: string,
): never {
  const closest = nearest(show(found), [...known]);
  unexpected("INVALID_SCHEMA", `a ${sort} such as ${show(closest)}`, found, column);
}

export function checkCardinality(
  column: string,
  given: unknown,
  allowsMany?: boolean,
): Cardinality {
  const [min, max] = Array.isArray(given) && given.length === 2 ? given : [];
  const isValid = isCount(min) && isCount(max) && min <= max && max >= 1 && max < 2 ** 32;
  expectSchema(isValid, "cardinality [min, max] with min <= max and max >= 1", given, column);
  expectSchema(allowsMany || max === 1, "cardinality [1, 1] or [0, 1]", given, column);
  return [min, max];
}

function withOptions(column: string, kind: Kind, { opts = {}, flags }: FullColumnSpec): Kind {
  expectSchema(isPlainObject(opts), "opts to be an object", opts, column);
  const { values }: ColumnOptions = opts;
  const isPrecision = isCount(opts.prec) && opts.prec <= MAX_PRECISION && !(flags & FLAG_KEY);
  expectSchema(
    opts.prec === undefined || isPrecision,
    `opts.prec from 0 to ${MAX_PRECISION}, and none on a key, as rounding merges keys`,
    opts.prec,
    column,
  );
  if (values === undefined) return kind;
  const areStrings = Array.isArray(values) && values.length > 0 && values.every(STR.accepts);
  expectSchema(
    kind === STR && areStrings,
    "opts.values to be a list of strings, on a str column",
    values,
    column,
  );
  return oneOf(values);
}
