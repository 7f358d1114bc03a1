// Where the values of two frames differ. What they share is passed over without being read.
import { type Cell, equalCells, equalScalars, type Scalar } from "../../internal/scalars.ts";
import type { Piece } from "../storage/assemble.ts";
import { Block } from "../storage/block.ts";
import type { Frame } from "../storage/frame.ts";

/** `count` rows of one frame from `left` on, beside as many of another from `right` on. */
export interface Overlap {
  readonly left: number;
  readonly right: number;
  readonly count: number;
}

/** The rest of the piece that has this row. */
function pieceFrom(frame: Frame, column: number, row: number): Piece {
  const slab = frame.locate(row);
  const { pieces } = frame.slabs[slab].segments[column];
  let offset = row - frame.starts[slab];
  let i = 0;
  for (; offset >= pieces[i].count; i++) offset -= pieces[i].count;
  const { source, start, count } = pieces[i];
  return { source, start: start + offset, count: count - offset };
}

function cellOf({ source, start }: Piece, offset: number): Cell {
  return source instanceof Block ? source.get(start + offset) : source[start + offset];
}

/** Two frames with alike columns. */
export class FramePair {
  readonly left: Frame;
  readonly right: Frame;

  constructor(left: Frame, right: Frame) {
    this.left = left;
    this.right = right;
  }

  /** How many rows of a column, from these on, are known to lie in the same memory. */
  sharedRows(column: number, left: number, right: number): number {
    const a = pieceFrom(this.left, column, left);
    const b = pieceFrom(this.right, column, right);
    return this.#areShared(column, a, b) ? Math.min(a.count, b.count) : 0;
  }

  /** The offsets within `overlap` at which a column differs, ascending. */
  *differences(
    column: number,
    { left, right, count }: Overlap,
    equal: (a: unknown, b: unknown) => boolean = Object.is,
  ): Generator<number, undefined> {
    const first = this.left.header.fields[column];
    const second = this.right.header.fields[column];
    for (let done = 0; done < count;) {
      const a = pieceFrom(this.left, column, left + done);
      const b = pieceFrom(this.right, column, right + done);
      const rows = Math.min(a.count, b.count, count - done);
      for (let i = this.#areShared(column, a, b) ? rows : 0; i < rows; i++) {
        const isSame = equalCells(first.resolve(cellOf(a, i)), second.resolve(cellOf(b, i)), equal);
        if (!isSame) yield done + i;
      }
      done += rows;
    }
  }

  /** Whether all values are the same: exactly, or else as a query compares them. */
  isEqual(isExact: boolean): boolean {
    const { length, header } = this.left;
    const all = { left: 0, right: 0, count: length };
    return length === this.right.length && header.fields.every(({ kind: { canonical } }, i) => {
      const isAlike = (a: unknown, b: unknown) =>
        equalScalars(a, b) ||
        Boolean(a && b && canonical && canonical(a as Scalar) === canonical(b as Scalar));
      return this.differences(i, all, isExact ? Object.is : isAlike).next().done;
    });
  }

  /** Codes stand for the same values only in columns of one descent. */
  #areShared(column: number, a: Piece, b: Piece): boolean {
    const { dictionary, definition } = this.left.header.fields[column];
    return a.source === b.source && a.start === b.start &&
      (!dictionary || definition === this.right.header.fields[column].definition);
  }
}

/** Whether the frames have the same names, types and values, in the same order. */
export function equalFrames(a: Frame, b: Frame): boolean {
  const outlineOf = ({ header }: Frame) =>
    JSON.stringify(header.fields.map(({ name, spec }) => [name, spec.type]));
  return outlineOf(a) === outlineOf(b) && new FramePair(a, b).isEqual(false);
}
