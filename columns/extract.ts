// Reading whole columns and chosen rows out of a frame.
import type { NumberArray } from "../internal/lanes.ts";
import type { Cell } from "../internal/scalars.ts";
import type { AnyRow } from "./row_reader.ts";
import { Frame } from "./frame.ts";
import { Segment } from "./segment.ts";
import { buildSlabs } from "./slab.ts";

/** All values of a column, in a typed array where the type has one and no row can be null. */
type ColumnArray = NumberArray | BigInt64Array | BigUint64Array | unknown[];

/** `convert` of each stored cell of a column. */
export function mapColumn<T>(frame: Frame, column: number, convert: (stored: Cell) => T): T[] {
  const converted = new Array<T>(frame.length);
  let row = 0;
  for (const { segments } of frame.slabs) {
    const { block } = segments[column];
    for (let i = 0; i < block.length; i++) converted[row++] = convert(block.get(i));
  }
  return converted;
}

/** Copies the stored numbers of a column, fillers included, into `target`. */
export function copyNumbers<T extends NumberArray>(frame: Frame, column: number, target: T): T {
  const { width } = frame.header.fields[column].layout;
  frame.slabs.forEach(({ segments }, slab) => {
    target.set(segments[column].block.data.decode() as NumberArray, frame.starts[slab] * width);
  });
  return target;
}

/** The least and greatest value of a column of integers that are stored as such, if it has any. */
export function integerBounds(
  { header, slabs }: Frame,
  column: number,
): [number, number] | undefined {
  const { kind, dictionary, isSingle } = header.fields[column];
  if (dictionary || !isSingle) return undefined;
  let least = Infinity;
  let greatest = -Infinity;
  for (const { segments: { [column]: { block } } } of slabs) {
    if (!kind.integers && !block.data.isIntegral) return undefined;
    const [low, high] = block.bounds ?? [least, greatest];
    least = Math.min(least, low as number);
    greatest = Math.max(greatest, high as number);
  }
  return least <= greatest ? [least, greatest] : undefined;
}

export function columnArray(frame: Frame, column: number): ColumnArray {
  const field = frame.header.fields[column];
  const { array, lane } = field.kind;
  const isTyped = array && !field.isNullable && !field.codec;
  if (isTyped && lane) {
    return copyNumbers(frame, column, new lane(frame.length * field.layout.width));
  }
  const values = mapColumn(frame, column, (stored) => field.read(stored));
  return isTyped ? new (array as BigInt64ArrayConstructor)(values as bigint[]) : values;
}

/** The rows `[start, end)`, one by one. */
export function* rowsOf(
  frame: Frame,
  start: number,
  end: number,
  columns: readonly number[],
  includeID: boolean,
): Generator<AnyRow, undefined> {
  const read = frame.header.reader(columns, includeID);
  for (let slab = frame.locate(start), row = start; row < end; slab++) {
    const { segments } = frame.slabs[slab];
    const first = frame.starts[slab];
    for (const stop = Math.min(end, frame.starts[slab + 1]); row < stop; row++) {
      yield read(segments, row - first, row);
    }
  }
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

/** The values of a column, one by one. */
export function* valuesOf(frame: Frame, column: number): Generator<unknown, undefined> {
  const field = frame.header.fields[column];
  for (const { segments } of frame.slabs) {
    const { block } = segments[column];
    for (let row = 0; row < block.length; row++) yield field.read(block.get(row));
  }
}

/** A frame of the rows at `ids`, in that order. */
export function gather(frame: Frame, ids: Uint32Array): Frame {
  const gathered = buildSlabs(ids.length, (start, end) => {
    const wanted = ids.subarray(start, end);
    const slabs = wanted.map((id) => frame.locate(id));
    const offsets = wanted.map((id, i) => id - frame.starts[slabs[i]]);
    return frame.header.fields.map(({ layout }, column) => {
      const cells = new Array<Cell>(wanted.length);
      for (let i = 0; i < cells.length; i++) {
        cells[i] = frame.slabs[slabs[i]].segments[column].get(offsets[i]);
      }
      return Segment.ofCells(layout, cells);
    });
  });
  return new Frame(frame.header, gathered);
}
