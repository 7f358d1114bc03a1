// Values that the library would round, refuse or lose.
import { type DecimalType, IntervalUnit, Type } from "@uwdata/flechette";
import { viewOf } from "../../columns/vectors/text.ts";
import { bytesOf } from "../../internal/bytes.ts";
import { integerOfBytes } from "../integers.ts";
import { distinctNames } from "../names.ts";
import type { ArrowArray } from "./array.ts";

/** The greatest power of ten that a double holds exactly. */
const MAX_EXACT_POWER = 22;

/** The nearest double; or, without a fraction, a bigint where that would round. */
function decimalReader(bytes: Uint8Array, { bitWidth, scale }: DecimalType) {
  const view = viewOf(bytes);
  const size = bitWidth / 8;
  const divisor = scale >= 0 && scale <= MAX_EXACT_POWER ? Number(`1e${scale}`) : undefined;
  const smallAt = (at: number): number => {
    if (size === 4) return view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    for (let i = 8; i < size; i += 4) if (view.getInt32(at + i, true) !== high >> 31) return NaN;
    return high * 2 ** 32 + view.getUint32(at, true);
  };
  return (row: number): number | bigint => {
    const at = row * size;
    const small = smallAt(at);
    if (divisor && Number.isSafeInteger(small)) return small / divisor;
    const digits = integerOfBytes(new Uint8Array(bytes.subarray(at, at + size)).reverse());
    return scale === 0 ? digits : Number(`${digits}e${-scale}`);
  };
}

/** Months, days and nanoseconds. */
function intervalReader(view: DataView) {
  return (row: number) => [
    view.getInt32(16 * row, true),
    view.getInt32(16 * row + 4, true),
    view.getBigInt64(16 * row + 8, true),
  ];
}

function structReader(given: readonly string[], children: readonly ArrowArray[]) {
  const names = new Set(given).size < given.length ? distinctNames(given, () => {}) : given;
  return (row: number) => Object.fromEntries(names.map((name, i) => [name, children[i].at(row)]));
}

/** What gives the value of a row that is not null, where the library's way won't do. */
export function exactReader(array: ArrowArray): ((row: number) => unknown) | undefined {
  const { type, values, children } = array;
  if (type.typeId === Type.Decimal) return decimalReader(bytesOf(values)!, type);
  if (type.typeId === Type.Interval && type.unit === IntervalUnit.MONTH_DAY_NANO) {
    return intervalReader(viewOf(bytesOf(values)!));
  }
  if (type.typeId !== Type.Struct) return undefined;
  return structReader(type.children.map(({ name }) => name ?? ""), children!);
}
