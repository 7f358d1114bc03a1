import { integerBounds } from "../../columns/extract.ts";
import type { Frame } from "../../columns/frame.ts";
import { pairTable, withHalves } from "../../internal/hash.ts";
import { type Cell, isListCell, type Scalar } from "../../internal/scalars.ts";

/** Numbers the distinct values of a column (the elements, for a tuple) in order of appearance. */
export interface Distinct {
  /** The first cell seen of each value. */
  readonly cells: readonly Cell[];
  idOf(stored: Cell): number;
}

export function distinctOf(frame: Frame, column: number): Distinct {
  const { dictionary, kind, isSingle, isTuple, resolve } = frame.header.fields[column];
  const cells: Cell[] = [];
  const isScalar = isSingle || isTuple;

  // For codes, and integers that lie close together: one more than each one's id, once it is seen.
  const [least, greatest] = dictionary
    ? [0, dictionary.size]
    : integerBounds(frame, column) ?? [0, Infinity];
  const isClose = isScalar && (dictionary || greatest - least <= 2 * frame.length);
  const table = isClose ? new Int32Array(greatest - least + 1) : undefined;
  const numbers = !table && isScalar && (kind.lane || kind.integers) ? pairTable() : undefined;
  const others = new Map<Scalar | null, number>();

  const keyOf = (cell: Cell) =>
    isListCell(cell) ? JSON.stringify(cell.map(String)) : cell && (kind.canonical?.(cell) ?? cell);

  const idOfCell = (cell: Cell): number => {
    let id: number | undefined;
    if (numbers) {
      // Null takes a bit pattern that no number is given.
      id = cell === null ? numbers.idOf(1, -1) : withHalves(cell as number, numbers.idOf);
    } else {
      const key = keyOf(cell);
      id = others.get(key);
      if (id === undefined) others.set(key, id = cells.length);
    }
    if (id === cells.length) cells.push(cell);
    return id;
  };

  /** A dictionary may have a code for 0 and another for -0. */
  const admit = (cell: Cell) => cell === 0 ? idOfCell(cell) + 1 : cells.push(cell);

  return {
    cells,
    idOf: (stored) =>
      table && stored !== null
        ? (table[stored as number - least] ||= admit(resolve(stored))) - 1
        : idOfCell(resolve(stored)),
  };
}
