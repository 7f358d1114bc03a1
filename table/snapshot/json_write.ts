import { encodeSimple } from "@thi.ng/rle-pack/simple";
import { copyNumbers, mapColumn } from "../../columns/read/extract.ts";
import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { recode } from "../../columns/storage/recode.ts";
import { cellToJSON, specToJSON } from "../../columns/schema/wire.ts";
import { unsignedType } from "../../internal/lanes.ts";
import type { Cell } from "../../internal/scalars.ts";
import { codecOf, type SerializedColumn, type SerializedTable } from "./json_format.ts";
import { packWords } from "./rle.ts";

export function tableToJSON(frame: Frame): SerializedTable {
  return {
    schema: frame.header.toRecord(specToJSON),
    columns: frame.header.toRecord((_, column) => columnToJSON(frame, column)),
    length: frame.length,
  };
}

export function columnToJSON(frame: Frame, column: number): SerializedColumn {
  frame = recode(frame, column);
  const field = frame.header.fields[column];
  const values = valuesOf(frame, column, field);
  const index = field.dictionary && cellToJSON(field, field.dictionary.entries()) as unknown[];
  return index ? { dict: { index, next: index.length }, values } : { values };
}

function valuesOf(frame: Frame, column: number, field: Field): unknown[] {
  const codec = codecOf(field);
  if (codec === "binary") {
    const bits = field.dictionary
      ? Math.max(1, Math.ceil(Math.log2(field.dictionary.size)))
      : 8 * field.kind.lane!.BYTES_PER_ELEMENT;
    return packWords(copyNumbers(frame, column, unsignedType(2 ** bits - 1)), bits);
  }

  let cells = field.layout.shape === "vector"
    ? Array.from<Cell>(copyNumbers(frame, column, Float64Array))
    : mapColumn(frame, column, (stored) => stored);
  // A `num` is a number as written; only float types round.
  const prec = field.kind.name.startsWith("f") ? field.spec.opts?.prec : undefined;
  // Zero keeps its sign, but a small negative number does not become "-0".
  if (prec !== undefined) {
    cells = cells.map((value) => value && Number((value as number).toFixed(prec)) + 0);
  }
  const values: unknown[] = codec === "simple" ? encodeSimple(cells, Object.is) : cells;
  const areTheirOwnJSON = field.dictionary || field.kind.lane && field.kind.integers;
  for (let i = 0; !areTheirOwnJSON && i < values.length; i += codec === "simple" ? 2 : 1) {
    values[i] = cellToJSON(field, values[i] as Cell);
  }
  return values;
}
