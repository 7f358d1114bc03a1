// Cells and specs as JSON data, for snapshots and commits.
import { cloneData } from "../../internal/data.ts";
import { type Cell, mapCell } from "../../internal/scalars.ts";
import { isList } from "../../internal/shapes.ts";
import { defineField } from "./define.ts";
import { mapColumn } from "../read/extract.ts";
import type { Field } from "./field.ts";
import type { Frame } from "../storage/frame.ts";
import type { FullColumnSpec } from "./spec.ts";

export function cellToJSON(field: Field, cell: Cell): unknown {
  return mapCell(cell, field.kind.toJSON ?? field.kind.fromScalar ?? String);
}

/** All values of a frame, by column. */
export function valuesToJSON(frame: Frame): Record<string, unknown[]> {
  return frame.header.toRecord((field, column) =>
    mapColumn(frame, column, (stored) => cellToJSON(field, field.resolve(stored)))
  );
}

/** The value for `bare(field)` that `json` stands for. It is not checked yet. */
export function valueFromJSON(field: Field, json: unknown): unknown {
  const convert = (json: unknown) => field.kind.fromJSON?.(json) ?? json;
  return !field.isSingle && Array.isArray(json) ? json.map(convert) : convert(json);
}

export function specToJSON(field: Field): FullColumnSpec {
  const spec = field.spec;
  if (spec.default === undefined || spec.default === null) return cloneData(spec);
  // Numbers and strings stay as given: a default of 0.1 in an f32 is not written rounded.
  const given = isList(spec.default) ? [...spec.default] : spec.default;
  const cell = field.bare || field.kind.fromScalar ? field.fallback : given;
  return cloneData({ ...spec, default: cellToJSON(field, cell as Cell) });
}

/** A JSON list of `[name, spec]`, which keeps the order of integer-like names too. */
export function schemaToText(fields: readonly Field[]): string {
  return JSON.stringify(fields.map((field) => [field.name, specToJSON(field)]));
}

export function fieldFromJSON(name: string, spec: unknown): Field {
  return defineField(name, spec, (field, json) => {
    const value = valueFromJSON(field, json);
    return field.bare ? field.toValue(field.bare.toCell(value)) : value;
  });
}
