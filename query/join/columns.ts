// The columns of a join's result.
import { defineField } from "../../columns/schema/define.ts";
import { type Field, withDictionary } from "../../columns/schema/field.ts";
import { FLAG_KEY, type FullColumnSpec } from "../../columns/schema/spec.ts";
import { expectQuery } from "../../internal/errors.ts";
import type { Join } from "./options.ts";

/** A column of the result. */
export interface Output {
  readonly source: Field;
  readonly field: Field;
  /** For a left key: where right rows without a match have its value. */
  readonly fallback?: Field;
}

function outputOf(source: Field, name: string, spec: FullColumnSpec): Output {
  // Rows may repeat, so no column stays a key.
  const field = defineField(name, { ...spec, flags: spec.flags & ~FLAG_KEY });
  return { source, field: withDictionary(field, source.dictionary?.share()) };
}

/** A vector cannot be null, so it is left as it is. */
function specOf({ spec, layout }: Field, needsNulls: boolean): FullColumnSpec {
  if (!needsNulls || layout.shape === "vector") return spec;
  return { ...spec, cardinality: [0, spec.cardinality[1]], default: undefined };
}

export function leftOutputs(shown: readonly Field[], join: Join): Output[] {
  return shown.map((source) => {
    const fallback = join.keys.find((key) => key.left === source)?.right;
    if (!fallback || !join.keepsLoneRight) {
      return outputOf(source, source.name, specOf(source, join.keepsLoneRight));
    }
    // The key must hold the values of both sides.
    const spec = specOf(source, fallback.isNullable);
    const isWider = source.kind.lane && !source.dictionary && spec.type !== fallback.spec.type;
    const type = isWider ? "f64" : spec.type;
    const opts = spec.opts?.values ? undefined : spec.opts;
    return { ...outputOf(source, source.name, { ...spec, type, opts }), fallback };
  });
}

export function rightOutputs(
  shown: readonly Field[],
  join: Join,
  left: readonly Output[],
): Output[] {
  const sources = shown.filter((field) =>
    join.pairs && join.keys.every((key) => key.right !== field)
  );
  const leftNames = new Set(left.map(({ field }) => field.name));
  const taken = new Set([...leftNames, ...sources.map(({ name }) => name)]);
  return sources.map((source) => {
    const clashes = leftNames.has(source.name);
    const name = clashes ? source.name + join.suffix : source.name;
    expectQuery(
      !clashes || !taken.has(name),
      "join's suffix to give a new name",
      name,
      source.name,
    );
    return outputOf(source, name, specOf(source, join.keepsLoneLeft));
  });
}
