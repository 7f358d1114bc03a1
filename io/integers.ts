/**
 * The values of a column as they are or, if one is a bigint, all as bigints. Undefined if no
 * 64-bit type can then hold them all.
 */
export function withoutRounding(values: unknown[]): unknown[] | undefined {
  if (!values.some((value) => typeof value === "bigint")) return values;
  const present = values.filter((value) => value !== null) as (number | bigint)[];
  const areIntegers = present.every((value) =>
    typeof value === "bigint" || Number.isSafeInteger(value)
  );
  const areWithin = (min: bigint) =>
    present.every((value) => value >= min && value < min + 2n ** 64n);
  if (!areIntegers || (!areWithin(0n) && !areWithin(-(2n ** 63n)))) return undefined;
  return values.map((value) => value === null ? null : BigInt(value as number));
}
