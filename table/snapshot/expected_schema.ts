import { entriesOfSchema } from "../../columns/schema/header.ts";
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { fail, reportingAs, show } from "../../internal/errors.ts";

const outlineOf = ({ spec }: Field) => `${spec.type} with cardinality ${show(spec.cardinality)}`;

/** Gives a loaded frame back if it has the columns of `schema`, with their types and cardinalities. */
export function checkSchema(frame: Frame, schema: unknown = {}): Frame {
  for (const [name, spec] of entriesOfSchema(schema)) {
    const expected = outlineOf(defineField(name, spec));
    const found = outlineOf(reportingAs("INVALID_SNAPSHOT", () => frame.header.field(name)));
    if (found !== expected) fail("INVALID_SNAPSHOT", `expected ${expected}, found ${found}`, name);
  }
  return frame;
}
