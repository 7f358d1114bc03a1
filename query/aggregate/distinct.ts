import type { Block } from "../../columns/storage/block.ts";
import { integerBounds } from "../../columns/read/extract.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { checkLimit } from "../../internal/errors.ts";
import { MAX_MAP_SIZE } from "../../internal/limits.ts";
import { pairTable, withHalves } from "../../internal/hash.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import { type Cell, isListCell, type Scalar } from "../../internal/scalars.ts";

/** Numbers the distinct values of a column (the elements, for a tuple) in order of appearance. */
export interface Distinct {
  /** The first cell seen of each value. */
  readonly cells: Cell[];
  idOf(stored: Cell): number;
  /** `idOf` each of these rows. */
  idsOf(block: Block, offsets: Uint16Array): Int32Array;
}

export function distinctOf(frame: Frame, column: number): Distinct {
  const field = frame.header.fields[column];
  const cells: Cell[] = [];
  const isScalar = field.isSingle || field.isTuple;

  // For codes, and integers that lie close together: one more than each one's id, once it is seen.
  const [least, greatest] = field.dictionary
    ? [0, field.dictionary.size]
    : integerBounds(frame, column) ?? [0, Infinity];
  const isClose = isScalar && (field.dictionary || greatest - least <= 2 * frame.length);
  const table = isClose ? new Int32Array(greatest - least + 1) : undefined;
  const numbers = !table && isScalar && (field.kind.lane || field.kind.integers)
    ? pairTable()
    : undefined;
  const others = new Map<Scalar | null, number>();

  const idOfCell = (cell: Cell): number => {
    let id: number | undefined;
    if (numbers) {
      // Null takes a bit pattern that no number is given.
      id = cell === null ? numbers.idOf(1, -1) : withHalves(cell as number, numbers.idOf);
    } else {
      const key = isListCell(cell)
        ? JSON.stringify(cell.map(String))
        : cell && (field.kind.canonical?.(cell) ?? cell);
      id = others.get(key);
      if (id === undefined) {
        checkLimit(others.size + 1, MAX_MAP_SIZE, "distinct values in a group key");
        id = cells.length;
        others.set(key, id);
      }
    }
    if (id === cells.length) cells.push(cell);
    return id;
  };

  const idOf = (stored: Cell): number => {
    const cell = field.resolve(stored);
    if (!table || cell === null) return idOfCell(cell);
    // A dictionary may have a code for 0 and another for -0.
    return (table[stored as number - least] ||= cell === 0
      ? idOfCell(cell) + 1
      : cells.push(cell)) - 1;
  };

  return {
    cells,
    idOf,
    idsOf(block, offsets) {
      const ids = new Int32Array(offsets.length);
      if (table && !block.nulls) {
        const stored = widen(block.data.decode() as NumberArray);
        for (let i = 0; i < ids.length; i++) {
          ids[i] = (table[stored[offsets[i]] - least] || idOf(stored[offsets[i]]) + 1) - 1;
        }
      } else {
        for (let i = 0; i < ids.length; i++) ids[i] = idOf(block.get(offsets[i]));
      }
      return ids;
    },
  };
}
