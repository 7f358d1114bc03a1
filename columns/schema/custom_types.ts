import { expectSchema, fail, show } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { builtInField, checkCardinality, CUSTOM_TYPES } from "./define.ts";
import { type Field, fieldOf, misfit } from "./field.ts";
import { KINDS } from "../kinds/registry.ts";
import type { Cardinality, ColumnSpec, ColumnType, FullColumnSpec } from "./spec.ts";

/** A custom type: a codec between its values and those of a built-in type. */
export interface CustomColumnType<Value = unknown, Stored = unknown> {
  /**
   * The built-in type that holds the encoded values. With a `cardinality` here, a column's own
   * says only whether a value is required.
   */
  readonly storage: ColumnType | Pick<ColumnSpec, "type" | "cardinality">;
  /** Turns a value, never null, into one that `storage` holds. */
  encode(value: Value, spec: FullColumnSpec): Stored;
  /** The inverse of `encode`. */
  decode(stored: Stored, spec: FullColumnSpec): Value;
  /** Refuses a value by returning `false` or by throwing. */
  validate?(value: unknown, spec: FullColumnSpec): boolean | void;
  /** The type's own flags, in the upper 16 bits. Those of `storage` are always allowed. */
  readonly flags?: number;
}

const CUSTOM_FLAGS = ~0xffff;

function storageOf({ storage }: CustomColumnType): ColumnSpec {
  return typeof storage === "string" ? { type: storage } : storage;
}

function customField(type: CustomColumnType, name: string, spec: FullColumnSpec): Field {
  const storage = storageOf(type);
  const [min] = checkCardinality(name, spec.cardinality, !storage.cardinality);
  const ownFlags = Number.isInteger(spec.flags) ? spec.flags & (type.flags ?? 0) & CUSTOM_FLAGS : 0;
  const stored = builtInField(name, {
    ...spec,
    type: storage.type,
    cardinality: (storage.cardinality ?? spec.cardinality) as Cardinality,
    flags: ownFlags ? spec.flags ^ ownFlags : spec.flags,
  });
  const fallback = min === 0 ? null : undefined;
  return fieldOf(
    { ...stored.definition, spec, fallback, wrap: (bare) => wrapped(type, bare) },
    stored.dictionary,
  );
}

/** A field that takes and gives the type's own values, each as a whole. */
function wrapped(type: CustomColumnType, bare: Field): Field {
  const { name, spec } = bare;
  const isMissing = (value: unknown) => value === undefined || value === null;
  const encode = (value: unknown) => {
    const isValid = type.validate?.(value, spec);
    return isValid || isValid === undefined ? type.encode(value, spec) ?? undefined : undefined;
  };
  const seek: Field["seek"] = (value) => bare.seek(isMissing(value) ? value : encode(value));
  const toBound: Field["toBound"] = (value) =>
    bare.toBound(isMissing(value) ? value : encode(value));
  const toValue: Field["toValue"] = (cell) =>
    cell === null ? null : type.decode(bare.toValue(cell), spec);
  return {
    ...bare,
    bare,
    kind: {
      ...bare.kind,
      accepts: (value) => (seek(value) ?? toBound(value)) !== undefined,
      sum: undefined,
      array: undefined,
    },
    isPlain: false,
    isTuple: false,
    isVector: false,
    toCell: (value, row) =>
      bare.toCell(
        isMissing(value) ? value : encode(value) ?? misfit(value, spec.type, name, row),
        row,
      ),
    seek,
    toBound,
    toValue,
    read: (stored) => toValue(bare.resolve(stored)),
  };
}

/**
 * Adds a column type, for all tables. A name can be registered once.
 *
 * @example
 * ```ts
 * import { registerColumnType, Table } from "@colonnade/table";
 * import { assertEquals } from "@std/assert";
 *
 * registerColumnType("url", {
 *   storage: "str",
 *   encode: (url: URL) => url.href,
 *   decode: (href: string) => new URL(href),
 *   validate: (value) => value instanceof URL,
 * });
 * const links = new Table({ target: { type: "url" } });
 * links.addRow({ target: new URL("https://example.com/a") });
 * assertEquals(links.getRow(0)?.target.pathname, "/a");
 * ```
 */
export function registerColumnType<Value, Stored>(
  name: string,
  type: CustomColumnType<Value, Stored>,
): void {
  expectSchema(typeof name === "string", "a name for the type", name);
  if (KINDS.has(name) || CUSTOM_TYPES.has(name)) {
    fail("INVALID_SCHEMA", `the type ${show(name)} is already registered`);
  }
  expectSchema(isRecord(type), "{ storage, encode, decode }", type);
  const { encode, decode, validate = encode, flags = 0 } = type;
  expectSchema(KINDS.has(storageOf(type)?.type), "storage to be a built-in type", type.storage);
  for (const [role, given] of Object.entries({ encode, decode, validate })) {
    expectSchema(typeof given === "function", `${role} to be a function`, given);
  }
  expectSchema(Number.isInteger(flags), "flags to be an integer", flags);
  CUSTOM_TYPES.set(name, (column, spec) => customField(type, column, spec));
}
