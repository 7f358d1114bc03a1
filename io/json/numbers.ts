// JSON's numbers, from bytes.
import { EXACT_DIGITS, longDecimal, POWERS } from "../long_decimal.ts";
import type { Cursor } from "./cursor.ts";

const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const SMALL_E = 0x65;
const LOWER_CASE = 0x20;

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

export function startsNumber(byte: number): boolean {
  return isDigit(byte) || byte === MINUS;
}

/** Reads the number at the cursor, as `JSON.parse` would. */
export function readNumber(cursor: Cursor): number {
  const { bytes, at: start } = cursor;
  const first = bytes[start] === MINUS ? start + 1 : start;
  let at = first;
  let mantissa = 0;
  for (; isDigit(bytes[at]); at++) mantissa = 10 * mantissa + (bytes[at] - ZERO);
  let digits = at - first;
  if (digits === 0 || (digits > 1 && bytes[first] === ZERO)) cursor.refuse("a number");
  let decimals = 0;
  if (bytes[at] === DOT) {
    const fraction = ++at;
    for (; isDigit(bytes[at]); at++) mantissa = 10 * mantissa + (bytes[at] - ZERO);
    decimals = at - fraction;
    if (decimals === 0) cursor.refuse("a digit", at);
    digits += decimals;
  }
  if ((bytes[at] | LOWER_CASE) === SMALL_E) return readWithExponent(cursor, at + 1);
  cursor.at = at;
  const size = digits <= EXACT_DIGITS
    ? mantissa / POWERS[decimals]
    : readLong(cursor, first, decimals);
  return first > start ? -size : size;
}

function readWithExponent(cursor: Cursor, at: number): number {
  const { bytes, at: start } = cursor;
  if (bytes[at] === PLUS || bytes[at] === MINUS) at++;
  if (!isDigit(bytes[at])) cursor.refuse("a digit", at);
  while (isDigit(bytes[at])) at++;
  cursor.at = at;
  return Number(cursor.text(start, at));
}

/** The unsigned decimal from `start` to the cursor. The host decides the doubtful ones. */
function readLong(cursor: Cursor, start: number, decimals: number): number {
  const value = longDecimal(cursor.bytes, start, cursor.at, decimals, false);
  return Number.isNaN(value) ? Number(cursor.text(start, cursor.at)) : value;
}
