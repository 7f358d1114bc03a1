// From the pages of a flat column straight to blocks.
import type { SchemaTree } from "hyparquet";
import { KINDS } from "../../../columns/kinds/registry.ts";
import { type Field, withDictionary } from "../../../columns/schema/field.ts";
import { FLAG_DICT, OPTIONAL, REQUIRED } from "../../../columns/schema/spec.ts";
import { Block } from "../../../columns/storage/block.ts";
import { sumOf } from "../../../internal/scalars.ts";
import { withScratch } from "../../../internal/scratch.ts";
import type { TableBuilder } from "../../builder.ts";
import { WHOLE_DECIMAL } from "../../foreign.ts";
import { guarded } from "../../guard.ts";
import type { ChunkReader } from "../chunks.ts";
import { readPages } from "../decode/pages.ts";
import type { FileColumn } from "../footer.ts";
import { typeOf } from "../types.ts";
import type { FlatColumn } from "./column.ts";
import { numberColumn } from "./numbers.ts";
import { TextColumn } from "./text.ts";

/** Whether `field` takes every value of `type`, and stores it unchanged. */
function takesAsItIs({ kind, isSingle, bare, dictionary }: Field, type: string): boolean {
  const isSame = kind === KINDS.get(type) || (type === "f64" && kind === KINDS.get("num"));
  return isSame && isSingle && !bare && (type === "str" || !dictionary);
}

function gathererOf(
  tree: SchemaTree,
  type: string,
  rows: number,
  field?: Field,
): FlatColumn | undefined {
  const { element } = tree;
  const kind = field?.kind ?? KINDS.get(type);
  if (!kind || (field && !takesAsItIs(field, type))) return undefined;
  if (type !== "str") return numberColumn(element, kind, typeOf(tree) === WHOLE_DECIMAL);
  const isText = element.type === "BYTE_ARRAY" && element.logical_type?.type !== "UUID";
  return isText ? new TextColumn(rows, field && field.dictionary !== undefined) : undefined;
}

/** Adds the column, unless its values must be converted or checked one by one. */
export async function addFlat(
  builder: TableBuilder,
  reader: ChunkReader,
  column: FileColumn,
  name: string,
  specified: Field | undefined,
): Promise<boolean> {
  const found = typeOf(column.tree);
  if (found === undefined) return false;
  const type = found === WHOLE_DECIMAL ? "f64" : found;
  const allRows = sumOf(reader.lengths, (rows) => rows);
  const gatherer = guarded("Parquet", () => gathererOf(column.tree, type, allRows, specified));
  if (!gatherer) return false;
  for await (const { chunks: [chunk], rows } of reader.read(column)) {
    const add = () => withScratch((lent) => gatherer.add(readPages(chunk, lent), rows, lent));
    if (!guarded("Parquet", add)) return false;
  }

  const { drafts, dictionary } = gatherer;
  const hasNulls = drafts.some(({ nulls }) => nulls);
  if (hasNulls && specified?.isNullable === false) return false;
  const cardinality = hasNulls ? OPTIONAL : REQUIRED;
  const flags = dictionary ? FLAG_DICT : 0;
  const defined = specified ?? builder.define(name, { type, cardinality, flags });
  const field = dictionary ? withDictionary(defined, dictionary) : defined;
  builder.addBlocks(
    field,
    drafts.map(({ length, data, nulls }) => new Block(field.layout, length, data, nulls)),
  );
  return true;
}
