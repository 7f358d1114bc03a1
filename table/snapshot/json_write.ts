import { encodeSimple } from "@thi.ng/rle-pack/simple";
import { copyNumbers, mapColumn } from "../../columns/read/extract.ts";
import type { Field } from "../../columns/schema/field.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { recode } from "../../columns/storage/recode.ts";
import { cellToJSON, specToJSON } from "../../columns/schema/wire.ts";
import { unsignedType } from "../../internal/lanes.ts";
import { type Cell, sumOf } from "../../internal/scalars.ts";
import { codecOf, type SerializedColumn, type SerializedTable } from "./json_format.ts";
import { checkListLength, checkValueCount, plainList, withinEngineLimits } from "./limits.ts";
import { packWords } from "./rle.ts";

export function tableToJSON(frame: Frame): SerializedTable {
  const { header, length } = frame;
  // What runs will take is known only once they are made.
  const uncoded = header.fields.filter((field) => codecOf(field) === "none");
  let valueCount = length * sumOf(uncoded, (field) => field.layout.width);
  checkValueCount(valueCount);
  const columns = header.toRecord((field, column) => {
    const json = columnToJSON(frame, column);
    if (codecOf(field) !== "none") valueCount += json.values.length;
    checkValueCount(valueCount);
    return json;
  });
  return { schema: header.toRecord(specToJSON), columns, length };
}

export function columnToJSON(frame: Frame, column: number): SerializedColumn {
  return withinEngineLimits(() => {
    const alone = recode(frame.project([column]));
    const [field] = alone.header.fields;
    const values = WRITERS[codecOf(field)](alone, field);
    if (!field.dictionary) return { values };
    const index = field.dictionary.entries().map((entry) => cellToJSON(field, entry));
    return { dict: { index, next: index.length }, values };
  });
}

/** Each gives the `values` of a frame's only column. */
const WRITERS = { none: plainValues, simple: simpleRuns, binary: binaryRuns };

function plainValues(frame: Frame, field: Field): unknown[] {
  return spell(field, cellsOf(frame, field), 1);
}

/** Slab by slab, since the runs may fit a list where the cells do not. */
function simpleRuns(frame: Frame, field: Field): unknown[] {
  const parts: unknown[][] = [];
  let length = 0;
  for (const slab of frame.slabs) {
    const cells = cellsOf(new Frame(frame.header, [slab]), field);
    const runs: unknown[] = encodeSimple(cells, Object.is);
    const before = parts.at(-1);
    if (before && Object.is(before.at(-2), runs[0])) {
      // One run spans both slabs: it moves into the later one.
      const [, count] = before.splice(-2);
      runs[1] = (runs[1] as number) + (count as number);
      length -= 2;
    }
    parts.push(runs);
    length += runs.length;
    checkListLength(length);
  }
  const joined = new Array<unknown>(length);
  let next = 0;
  for (const runs of parts) {
    for (const item of runs) joined[next++] = item;
  }
  return spell(field, joined, 2);
}

function binaryRuns(frame: Frame, field: Field): unknown[] {
  const bits = field.dictionary
    ? Math.max(1, Math.ceil(Math.log2(field.dictionary.size)))
    : 8 * field.kind.lane!.BYTES_PER_ELEMENT;
  return packWords(copyNumbers(frame, 0, unsignedType(2 ** bits - 1)), bits);
}

/** The stored cells, rounded as the spec asks; those of a vector are its components. */
function cellsOf(frame: Frame, field: Field): Cell[] {
  checkListLength(frame.length * field.layout.width);
  const cells: Cell[] = field.layout.shape === "vector"
    ? plainList(copyNumbers(frame, 0, Float64Array))
    : mapColumn(frame, 0, (stored) => stored);
  const prec = precisionOf(field);
  return prec === undefined ? cells : cells.map((cell) => rounded(cell as number, prec));
}

/** A `num` is a number as written; only float types round. */
export function precisionOf({ kind, spec }: Field): number | undefined {
  return kind.name.startsWith("f") ? spec.opts?.prec : undefined;
}

/** Zero keeps its sign, but a small negative number does not become "-0". */
export function rounded(value: number, prec: number): number {
  return value && Number(value.toFixed(prec)) + 0;
}

/** Turns every `step`th item of a list from a stored cell into JSON, in place. */
function spell(field: Field, list: unknown[], step: number): unknown[] {
  const areWholeNumbers = field.dictionary || (field.kind.lane && field.kind.integers);
  if (areWholeNumbers) return list;
  for (let i = 0; i < list.length; i += step) list[i] = cellToJSON(field, list[i] as Cell);
  return list;
}
