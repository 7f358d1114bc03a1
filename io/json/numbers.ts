// JSON's numbers, from bytes.
import type { Cursor } from "./cursor.ts";

const PLUS = 0x2b;
const MINUS = 0x2d;
const DOT = 0x2e;
const ZERO = 0x30;
const SMALL_E = 0x65;
const LOWER_CASE = 0x20;

/** Any integer of so many digits is a double. */
const EXACT_DIGITS = 15;
/** With so many more, what a double lacks of the integer is still exact in a second one. */
const TAIL_DIGITS = 4;
/** The powers of ten that are doubles. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Far more than the relative error of a few roundings. */
const MARGIN = 2 ** -30;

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
    : longDecimal(cursor, first, decimals);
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

/**
 * The unsigned decimal from `start` to the cursor. It divides in twice a double's precision, and
 * leaves it to the host where the digits are too many for that or the rounding is close.
 */
function longDecimal(cursor: Cursor, start: number, decimals: number): number {
  const { bytes, at: end } = cursor;
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === DOT) continue;
    if (head < POWERS[EXACT_DIGITS - 1]) {
      head = 10 * head + (bytes[at] - ZERO);
    } else {
      tail = 10 * tail + (bytes[at] - ZERO);
      tailDigits++;
    }
  }
  if (tailDigits <= TAIL_DIGITS && decimals < POWERS.length) {
    const divisor = POWERS[decimals];
    const high = head * POWERS[tailDigits];
    const low = productError(head, POWERS[tailDigits]) + tail;
    const quotient = high / divisor;
    const remainder = high - quotient * divisor - productError(quotient, divisor);
    const correction = (remainder + low) / divisor;
    const rounded = quotient + correction * (1 + MARGIN);
    if (rounded === quotient + correction * (1 - MARGIN)) return rounded;
  }
  return Number(cursor.text(start, end));
}

/** The upper 26 bits of a double. */
function upperHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}

/** Exactly what rounding takes from `a * b`. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
