import { integerCell } from "../encodings/big_integers.ts";
import { bigIntegerStorage } from "../storage/numbers.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

function bigIntegerKind(
  name: string,
  min: bigint,
  array: BigInt64ArrayConstructor | BigUint64ArrayConstructor,
): Kind {
  const max = min + 2n ** 64n - 1n;
  return {
    name,
    hint: `a bigint, ${min}..${max}`,
    storage: bigIntegerStorage(array),
    flags: ORDERED_FLAGS,
    accepts: (value) => typeof value === "bigint",
    toScalar: (value) =>
      typeof value === "bigint" && value >= min && value <= max ? integerCell(value) : undefined,
    fromScalar: BigInt,
    fromStandIn: (operand) => Number.isInteger(operand) ? BigInt(operand as number) : undefined,
    toBound(value) {
      if (typeof value === "bigint") return integerCell(value);
      if (typeof value !== "number") return undefined;
      return Number.isInteger(value) ? integerCell(BigInt(value)) : value;
    },
    toJSON: String,
    fromJSON: (json) =>
      (typeof json === "string" && /^-?\d{1,20}$/.test(json)) || Number.isSafeInteger(json)
        ? BigInt(json as string)
        : undefined,
    sum: "bigint",
    array,
    someIntegers: [Math.max(Number(min), Number.MIN_SAFE_INTEGER), Number.MAX_SAFE_INTEGER],
  };
}

export const I64: Kind = bigIntegerKind("i64", -(2n ** 63n), BigInt64Array);
export const U64: Kind = bigIntegerKind("u64", 0n, BigUint64Array);
