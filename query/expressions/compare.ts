// Comparisons. They mean what they do in a filter: NaN equals itself, and has no place in the order.
import type { Field } from "../../columns/schema/field.ts";
import type { Bitfield } from "../../internal/bitfield.ts";
import { isNarrow, type NarrowItems } from "../../internal/kernels/vectors/kernels.ts";
import { ABOVE, AT_LEAST, DIFFERENT, EQUAL } from "../../internal/kernels/vectors/layout.ts";
import { type Cell, compareCells, isListCell, type Scalar } from "../../internal/scalars.ts";
import { fitsDoubles, type Node } from "./node.ts";
import { inherit, type Values } from "./values.ts";

interface Comparison {
  readonly relation: number;
  /** Whether the kernel takes the operands the other way round. */
  readonly isSwapped?: boolean;
  holds(order: number): boolean;
}

export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  eq: { relation: EQUAL, holds: (order) => order === 0 },
  ne: { relation: DIFFERENT, holds: (order) => order !== 0 },
  gt: { relation: ABOVE, holds: (order) => order > 0 },
  gte: { relation: AT_LEAST, holds: (order) => order >= 0 },
  lt: { relation: ABOVE, isSwapped: true, holds: (order) => order < 0 },
  lte: { relation: AT_LEAST, isSwapped: true, holds: (order) => order <= 0 },
};

export function isEquality(method: string): boolean {
  return method === "eq" || method === "ne";
}

/** Whether a kernel can answer the node. */
export function comparesDoubles({ method, inputs }: Pick<Node, "method" | "inputs">): boolean {
  return Object.hasOwn(COMPARISONS, method) &&
    inputs.every(({ field, constant }) =>
      constant === undefined ? fitsDoubles(field) : typeof constant === "number" && field.isSingle
    );
}

/** Both operands, in the narrowest arrays that keep their order. */
function inOneLane(inputs: readonly Values[]): (Float64Array | Int32Array | NarrowItems)[] {
  const [a, b] = inputs.map((input) => input.wholeVector());
  if (a && b && isNarrow(a.items) && isNarrow(b.items)) {
    const isSameScale = a.base === b.base && a.step === b.step && a.step > 0;
    if (isSameScale && a.items.constructor === b.items.constructor) return [a.items, b.items];
  }
  const areWords = inputs.every((input) => input.fitsWords());
  return inputs.map((input) => areWords ? input.words() : input.doubles());
}

/** The rows that pass, whether or not they are null. Valid until the workspace's words are used. */
export function compareDoubles(method: string, inputs: readonly Values[]): Bitfield {
  const { relation, isSwapped } = COMPARISONS[method];
  const [a, b] = inOneLane(isSwapped ? [inputs[1], inputs[0]] : inputs);
  const { kernels, words } = inputs[0].run.workspace;
  const bits = words.subarray(0, (a.length + 31) >>> 5);
  kernels.compare(relation, a, b, bits);
  return bits;
}

/** The same for all cells that are equal, by SameValueZero. */
function identityOf({ kind }: Field, cell: Cell): Scalar | null {
  if (isListCell(cell)) {
    return JSON.stringify(cell.map((part) => typeof part === "string" ? part : [`${part}`]));
  }
  if (typeof cell === "bigint" && BigInt(Number(cell)) === cell) return Number(cell);
  return cell !== null && kind.canonical ? kind.canonical(cell) : cell;
}

export function comparing(method: string, nodes: readonly Node[]): Node["combine"] {
  const { holds } = COMPARISONS[method];
  const isOnDoubles = comparesDoubles({ method, inputs: nodes });
  const { field } = nodes[0];
  const passes = (a: Cell, b: Cell) => {
    if (!isEquality(method)) return a === a && b === b && holds(compareCells(a, b));
    if (!field.kind.canonical) return holds(compareCells(a, b));
    return holds(Number(identityOf(field, a) !== identityOf(field, b)));
  };
  return (inputs, result) => {
    inherit(inputs, result);
    const out = result.doubles();
    if (isOnDoubles) {
      const bits = compareDoubles(method, inputs);
      for (let i = 0; i < out.length; i++) out[i] = bits[i >>> 5] >>> i & 1;
    } else {
      const [a, b] = inputs.map((input) => input.cells());
      for (let i = 0; i < out.length; i++) out[i] = Number(passes(a[i], b[i]));
    }
  };
}

export function seeking(field: Field, cells: readonly Cell[]): Node["combine"] {
  const sought = new Set(cells.map((cell) => identityOf(field, cell)));
  return (inputs, result) => {
    inherit(inputs, result);
    const out = result.doubles();
    const found = fitsDoubles(field) ? inputs[0].doubles() : inputs[0].cells();
    for (let i = 0; i < out.length; i++) out[i] = Number(sought.has(identityOf(field, found[i])));
  };
}
