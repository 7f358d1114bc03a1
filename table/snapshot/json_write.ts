import { encodeSimple } from "@thi.ng/rle-pack/simple";
import { isNumeric } from "../../columns/encodings/values.ts";
import { copyNumbers, mapColumn } from "../../columns/extract.ts";
import type { Field } from "../../columns/field.ts";
import type { Frame } from "../../columns/frame.ts";
import { withoutUnusedEntries } from "../../columns/recode.ts";
import { cellToJSON, scalarToJSON, specToJSON } from "../../columns/wire.ts";
import { laneOf, readLane, unsignedType } from "../../internal/lanes.ts";
import type { Scalar } from "../../internal/scalars.ts";
import { codecOf, type SerializedColumn, type SerializedTable } from "./json_format.ts";
import { packWords } from "./rle.ts";

export function tableToJSON(frame: Frame): SerializedTable {
  return {
    schema: frame.header.toRecord(specToJSON),
    columns: frame.header.toRecord((_, column) => columnToJSON(frame, column)),
    length: frame.length,
  };
}

export function columnToJSON(table: Frame, column: number): SerializedColumn {
  const frame = withoutUnusedEntries(table.project([column]), 0);
  const [field] = frame.header.fields;
  const { dictionary, kind } = field;
  const values = valuesOf(frame, field);
  if (!dictionary) return { values };
  const index = dictionary.values.slice(0, dictionary.size).map((entry) =>
    scalarToJSON(kind, entry)
  );
  return { dict: { index, next: index.length }, values };
}

function valuesOf(frame: Frame, field: Field): unknown[] {
  const { dictionary, kind, layout } = field;
  if (layout.shape === "tuple") {
    return mapColumn(frame, 0, (stored) => dictionary ? stored : cellToJSON(field, stored));
  }
  const codec = codecOf(field);
  if (codec === "binary") {
    const bits = dictionary
      ? Math.max(1, Math.ceil(Math.log2(dictionary.size)))
      : 8 * kind.lane!.BYTES_PER_ELEMENT;
    const words = new (unsignedType(2 ** bits - 1))(frame.length * layout.width);
    return packWords(copyNumbers(frame, 0, words), bits);
  }

  const scalars = flatScalars(frame, layout.width);
  const { prec } = field.spec.opts ?? {};
  // A `num` is a number as written; only float types round.
  if (prec !== undefined && kind.array && kind.lane && !kind.integers) roundAll(scalars, prec);
  const values: unknown[] = codec === "simple" ? encodeSimple(scalars, Object.is) : scalars;
  const areTheirOwnJSON = dictionary || (kind.lane ? kind.integers : !kind.fromScalar);
  for (let i = 0; !areTheirOwnJSON && i < values.length; i += codec === "simple" ? 2 : 1) {
    if (values[i] !== null) values[i] = scalarToJSON(kind, values[i] as Scalar);
  }
  return values;
}

/** The stored scalars of the frame's one column, with null for a null row. */
function flatScalars(frame: Frame, width: number): (Scalar | null)[] {
  const flat = new Array<Scalar | null>(frame.length * width);
  let position = 0;
  for (const { segments: [{ block }] } of frame.slabs) {
    const values = block.data.decode();
    const lane = laneOf(values);
    for (let i = 0; i < values.length; i++) {
      flat[position++] = block.isNull(i)
        ? null
        : isNumeric(values)
        ? readLane(values, lane, i)
        : values[i];
    }
  }
  return flat;
}

function roundAll(numbers: (Scalar | null)[], decimals: number): void {
  numbers.forEach((value, i) => {
    // Zero keeps its sign, but a small negative number does not become "-0".
    if (value) numbers[i] = Number((value as number).toFixed(decimals)) + 0;
  });
}
