// Running a method once for each entry of a dictionary.
import type { Encoding } from "../../columns/encodings/encoding.ts";
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { FLAG_DICT } from "../../columns/schema/spec.ts";
import { blockOfCells } from "../../columns/storage/assemble.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { codesOf } from "../batches/read.ts";
import { type Node, resultField, typeOf } from "./node.ts";
import { Values } from "./values.ts";

/** The results of a method, by the code of its subject. */
export interface EntryTable {
  /** Describes the results. Text has a dictionary of its own. */
  readonly field: Field;
  /** Writes numbers to `result`, or returns codes. */
  lookUp(subject: Values, result: Values): Encoding | undefined;
}

export function runsOnEntries(node: Node, subject: Field | undefined): boolean {
  if (!subject?.dictionary || typeOf(subject) !== "text") return false;
  const [, ...operands] = node.inputs;
  return (node.evaluate ?? node.condition) !== undefined &&
    operands.every(({ constant }) => constant !== undefined && constant !== null);
}

export function entryTableOf(node: Node, subject: Field): EntryTable {
  const field = typeOf(node.field) === "text"
    ? defineField("", { ...node.field.spec, flags: FLAG_DICT })
    : node.field;
  const entries = subject.dictionary!.entries();
  // Null rows hold some code, even where there is no entry.
  const table = new Float64Array(entries.length + 1);
  for (let start = 0; start < entries.length; start += MAX_SLAB_ROWS) {
    withWorkspace(0, (workspace) => {
      const page = entries.slice(start, start + MAX_SLAB_ROWS);
      const run = { workspace, length: page.length, spare: [] };
      const inputs = node.inputs.map((input) => new Values(run, input.field, input.constant));
      const plain = resultField("text");
      inputs[0] = new Values(run, plain).hold(blockOfCells(plain.layout, page));
      const result = new Values(run, node.field);
      const out = result.doubles();
      node.combine?.(inputs, result);
      const strings = (node.evaluate?.(inputs, out, workspace) || undefined)?.decode();
      for (let i = 0; strings && i < out.length; i++) out[i] = field.dictionary!.add(strings[i]);
      table.set(out, start);
    });
  }
  return {
    field,
    lookUp(values, result) {
      const codes = codesOf(values.run.workspace, values.strip());
      if (field.dictionary) {
        for (let i = 0; i < codes.length; i++) codes[i] = table[codes[i]];
        return field.layout.storage.join([codes]);
      }
      const out = result.doubles();
      for (let i = 0; i < codes.length; i++) out[i] = table[codes[i]];
    },
  };
}
