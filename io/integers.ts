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

/** A string, to be passed over, or an integer that may be too long for a double. */
export const LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE])/g;

/** `JSON.parse`, but an integer that a double would round becomes a bigint. */
export function parseExactly(text: string): unknown {
  const value = JSON.parse(text);
  if (!/\d{16}/.test(text)) return value;
  const mark = `${Math.random()}:`;
  const marked = text.replace(LONG_INTEGER, (token) => {
    return token.startsWith('"') || Number.isSafeInteger(Number(token))
      ? token
      : `"${mark}${token}"`;
  });
  return JSON.parse(marked, (_, part) => {
    return typeof part === "string" && part.startsWith(mark)
      ? BigInt(part.slice(mark.length))
      : part;
  });
}

/** The integer in two's complement bytes, most significant first. */
export function integerOfBytes(bytes: Uint8Array): bigint {
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((value, byte) => value << 8n | BigInt(byte), 0n),
  );
}
