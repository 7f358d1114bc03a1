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

/** An escape, a quote, or an integer that may be too long for a double. None can backtrack far. */
const TOKEN = /\\.|"|(?<![\d.eE+-])-?[1-9]\d{15,}(?![\d.eE])/g;

/** An integer with more digits fits no type but text, and would be slow to convert. */
const MAX_DIGITS = 400;

/** Sets a quoted integer apart from the strings of any file. */
const MARK = `${Math.random()}:`;

/** Replaces each integer of 16 digits or more in JSON text. */
export function replaceLongIntegers(json: string, replace: (digits: string) => string): string {
  if (!/\d{16}/.test(json)) return json;
  let isInString = false;
  return json.replace(TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : replace(token);
  });
}

export function integerOfDigits(digits: string): bigint | string {
  return digits.length > MAX_DIGITS ? digits : BigInt(digits);
}

/** `JSON.parse`, but an integer that a double would round becomes a bigint. */
export function parseExactly(text: string): unknown {
  const value = JSON.parse(text);
  const marked = replaceLongIntegers(text, (digits) => {
    return Number.isSafeInteger(Number(digits)) ? digits : `"${MARK}${digits}"`;
  });
  if (marked === text) return value;
  return JSON.parse(marked, (_, part) => {
    return typeof part === "string" && part.startsWith(MARK)
      ? integerOfDigits(part.slice(MARK.length))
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
