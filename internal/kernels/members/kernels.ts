import type { NumberArray } from "../../lanes.ts";
import type { Rows } from "../masks/kernels.ts";
import type { BigArray, Flags, HashedSet } from "./tables.ts";

/** Tests that a few comparisons of numbers cannot answer. Each returns how many rows it kept. */
export interface MemberKernels {
  /** Keeps the rows where `base + item` is in `flags`. The items lie in an array of integers. */
  keepFlagged(rows: Rows, items: NumberArray, base: number, flags: Flags): number;
  /** Keeps the rows where the double `base + step * item` is in `set`, which has both zeros or neither. */
  keepNumbers(rows: Rows, items: NumberArray, base: number, step: number, set: HashedSet): number;
  /** Keeps the rows whose item is in `set`. */
  keepBig(rows: Rows, items: BigArray, set: HashedSet): number;
  /** Keeps the rows with `first <= item <= last`. Both fit the items' type, and are in order. */
  keepBetween(rows: Rows, items: BigArray, first: bigint, last: bigint): number;
}
