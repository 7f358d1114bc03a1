// Reading whole columns and chosen rows out of a frame.
import type { NumberArray, NumberArrayType } from "../../internal/lanes.ts";
import { type Cell, sumOf } from "../../internal/scalars.ts";
import type { Frame } from "../storage/frame.ts";
import type { AnyRow, RowReader } from "./row_reader.ts";
import { type BigVector, lengthOf, type NumberVector } from "../vectors/vector.ts";
import { writeBig, writeNumbers } from "../vectors/widen.ts";

/** All values of a column, in a typed array where the type has one and no row can be null. */
type ColumnArray = NumberArray | BigInt64Array | BigUint64Array | unknown[];

/** `convert` of each stored cell of a column. */
export function mapColumn<T>(frame: Frame, column: number, convert: (stored: Cell) => T): T[] {
  const converted = new Array<T>(frame.length);
  let row = 0;
  for (const block of frame.blocks(column)) {
    for (let i = 0; i < block.length; i++) converted[row++] = convert(block.get(i));
  }
  return converted;
}

/** A copy of the stored numbers of a column, fillers included. */
export function copyNumbers(frame: Frame, column: number, type: NumberArrayType): NumberArray {
  const vectors = frame.blocks(column).map((block) => block.data.vector() as NumberVector);
  const numbers = new type(sumOf(vectors, lengthOf));
  let position = 0;
  for (const vector of vectors) {
    writeNumbers(vector, numbers.subarray(position));
    position += lengthOf(vector);
  }
  return numbers;
}

export function columnArray(frame: Frame, column: number): ColumnArray {
  const field = frame.header.fields[column];
  const { array, lane } = field.kind;
  const isTyped = array && !field.isNullable;
  if (isTyped && lane) return copyNumbers(frame, column, lane);
  if (!isTyped) return mapColumn(frame, column, field.read);
  const integers = new (array as BigInt64ArrayConstructor)(frame.length);
  frame.blocks(column).forEach(({ data }, slab) => {
    writeBig(data.vector() as NumberVector | BigVector, integers.subarray(frame.starts[slab]));
  });
  return integers;
}

/** A function that gives the row at a position, which the frame must have. */
export function readerByID(
  frame: Frame,
  columns: readonly number[],
  includeID: boolean,
): (id: number) => AnyRow {
  const read = frame.header.reader(columns, includeID);
  return (id) => {
    const slab = frame.locate(id);
    return read(frame.slabs[slab].segments, id - frame.starts[slab], id);
  };
}

/** The rows `[start, end)`, one by one. */
export function* rowsOf(
  frame: Frame,
  read: RowReader,
  start: number,
  end: number,
): Generator<AnyRow, undefined> {
  for (let slab = frame.locate(start), id = start; id < end; slab++) {
    const { segments } = frame.slabs[slab];
    const first = frame.starts[slab];
    const stop = Math.min(end, frame.starts[slab + 1]);
    for (; id < stop; id++) yield read(segments, id - first, id);
  }
}

/** The values of a column, one by one. */
export function* valuesOf(frame: Frame, column: number): Generator<unknown, undefined> {
  const field = frame.header.fields[column];
  for (const { segments } of frame.slabs) {
    const { block } = segments[column];
    for (let row = 0; row < block.length; row++) yield field.read(block.get(row));
  }
}
