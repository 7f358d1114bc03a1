import type { NumberArray, NumberArrayType } from "../../internal/lanes.ts";
import { pickInto } from "../../internal/pick.ts";
import { compareCells, type Scalar } from "../../internal/scalars.ts";
import { integerRange, isNumeric, type Values } from "./values.ts";

export interface Ranking {
  /** The distinct values by SameValueZero, ascending, NaN last. */
  readonly distinct: Values;
  /** For each value, its position in `distinct`. */
  readonly ranks: Int32Array;
}

export function rankValues(values: Values): Ranking {
  const range = values instanceof Uint8Array ? [0, 255] : integerRange(values);
  return range?.every((bound) => (bound | 0) === bound) && range[1] - range[0] < 4 * values.length
    ? rankByTable(values as NumberArray, range[0], range[1])
    : rankByHash(values);
}

/** Integers that lie close together need neither hashing nor sorting. */
function rankByTable(values: NumberArray, least: number, greatest: number): Ranking {
  const ranks = new Int32Array(values);
  const rankOf = new Int32Array(greatest - least + 1);
  for (let i = 0; i < ranks.length; i++) rankOf[ranks[i] - least] = 1;
  const distinct: number[] = [];
  for (let slot = 0; slot < rankOf.length; slot++) {
    if (rankOf[slot] === 0) continue;
    rankOf[slot] = distinct.length;
    distinct.push(least + slot);
  }
  for (let i = 0; i < ranks.length; i++) ranks[i] = rankOf[ranks[i] - least];
  return { distinct: new (values.constructor as NumberArrayType)(distinct), ranks };
}

function rankByHash(values: Values): Ranking {
  const ranks = new Int32Array(values.length);
  const idOf = new Map<Scalar, number>();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    let id = idOf.get(value);
    if (id === undefined) {
      id = idOf.size;
      idOf.set(value, id);
    }
    ranks[i] = id;
  }
  const found = [...idOf.keys()];
  const distinct = isNumeric(values)
    ? new (values.constructor as NumberArrayType)(found as number[]).sort()
    : found.sort(typeof found[0] === "string" ? undefined : compareCells);
  const rankOf = new Int32Array(distinct.length);
  for (let rank = 0; rank < distinct.length; rank++) rankOf[idOf.get(distinct[rank])!] = rank;
  pickInto(rankOf, ranks, ranks);
  return { distinct, ranks };
}
