// Cells and specs as JSON data, for snapshots and commits.
import { isList } from "../internal/checks.ts";
import { cloneData } from "../internal/data.ts";
import { type Cell, isListCell, type Scalar } from "../internal/scalars.ts";
import { defineField } from "./define.ts";
import { mapColumn } from "./extract.ts";
import type { Field } from "./field.ts";
import type { Frame } from "./frame.ts";
import type { Kind } from "./kinds/kind.ts";
import type { FullColumnSpec } from "./spec.ts";

export function scalarToJSON(kind: Kind, scalar: Scalar): unknown {
  return kind.toJSON ? kind.toJSON(scalar) : kind.fromScalar ? kind.fromScalar(scalar) : scalar;
}

export function cellToJSON({ kind }: Field, cell: Cell): unknown {
  if (cell === null) return null;
  return isListCell(cell)
    ? cell.map((element) => scalarToJSON(kind, element))
    : scalarToJSON(kind, cell);
}

/** All values of a frame, by column. */
export function valuesToJSON(frame: Frame): Record<string, unknown[]> {
  return frame.header.toRecord((field, column) =>
    mapColumn(frame, column, (stored) => cellToJSON(field, field.resolve(stored)))
  );
}

/** The value for `field.bare` that `json` stands for. It is not checked yet. */
export function valueFromJSON({ kind, isSingle }: Field, json: unknown): unknown {
  if (!kind.fromJSON) return json;
  return !isSingle && Array.isArray(json) ? json.map(kind.fromJSON) : kind.fromJSON(json);
}

export function specToJSON(field: Field): FullColumnSpec {
  const { spec, kind, codec, fallback } = field;
  if (spec.default === undefined || spec.default === null) return cloneData(spec);
  // Numbers and strings stay as given: a default of 0.1 in an f32 is not written rounded.
  const given = isList(spec.default) ? Array.from(spec.default) : spec.default;
  const cell = codec || kind.fromScalar ? fallback : given;
  return cloneData({ ...spec, default: cellToJSON(field, cell as Cell) });
}

/** A JSON list of `[name, spec]`, which keeps the order of integer-like names too. */
export function schemaToText(fields: readonly Field[]): string {
  return JSON.stringify(fields.map((field) => [field.name, specToJSON(field)]));
}

export function fieldFromJSON(name: string, spec: unknown): Field {
  return defineField(name, spec, (field, json) => {
    const value = valueFromJSON(field, json);
    return field.codec ? field.toValue(field.bare.toCell(value)) : value;
  });
}
