// Plain decimal numbers, from bytes and back to the same text.
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import type { DecimalMark } from "./numbers.ts";
import { areTooOdd, type Cells, type NumberSpelling, type Parsed } from "./parts.ts";

const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;

/** Integers of this many digits are exact in a double, and so are these powers of ten. */
const EXACT_DIGITS = 15;
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const MAX_EXTRA_DIGITS = 4;
const SPLITTER = 2 ** 27 + 1;

const decimalsOfRows = new Uint8Array(MAX_SLAB_ROWS);

/** Exactly what rounding took from `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to a decimal of many digits, worked out in twice the precision. NaN if even
 * that leaves a doubt, or if `toFixed` would not give the same digits back.
 */
function longDecimal(bytes: Uint8Array, start: number, end: number, decimals: number): number {
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (head < 1e14) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  if (tailDigits > MAX_EXTRA_DIGITS || decimals >= POWERS.length) return NaN;
  const divisor = POWERS[decimals];
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits]) + tail;
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor) + low;
  const correction = remainder / divisor;
  const value = quotient + correction * (1 + 1e-9);
  const isSure = value === quotient + correction * (1 - 1e-9) && value <= Number.MAX_SAFE_INTEGER;
  const lastDigitError = remainder - (value - quotient) * divisor;
  return isSure && Math.abs(lastDigitError) < 0.499 ? value : NaN;
}

/** Writes the cells such as `-12` and `0.50` to `values`. Undefined if most are something else. */
export function parseNumbers(cells: Cells, values: Float64Array): Parsed | undefined {
  const { bytes, bounds, stride, length } = cells;
  const oddRows: number[] = [];
  let nulls: Bitfield | undefined;
  let markByte = 0;
  let someDecimals = 0;
  let allDecimals = -1;
  let provesMark = false;
  let mayBeThousands = false;
  for (let row = 0, slot = cells.first; row < length; row++, slot += stride) {
    let at = bounds[slot];
    const end = bounds[slot + 1];
    if (at === end) {
      setBit(nulls ??= createBitfield(length), row);
      values[row] = 0;
      continue;
    }
    const isNegative = bytes[at] === MINUS;
    if (isNegative) at++;
    const start = at;
    let value = 0;
    let digit = 0;
    for (; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + digit;
    const whole = at - start;
    const opensWithZero = bytes[start] === ZERO;
    let decimals = 0;
    const mark = digit + ZERO;
    if (
      at + 1 < end && (mark === markByte || (markByte === 0 && (mark === DOT || mark === COMMA)))
    ) {
      decimals = end - ++at;
      for (; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + digit;
    }
    if (at < end || whole === 0 || (opensWithZero && whole > 1)) value = NaN;
    else if (whole + decimals > EXACT_DIGITS) value = longDecimal(bytes, start, end, decimals);
    else if (decimals > 0) value /= POWERS[decimals];
    if (value !== value) {
      if (areTooOdd(oddRows.push(row), row)) return undefined;
      setBit(nulls ??= createBitfield(length), row);
      values[row] = 0;
      continue;
    }
    if (decimals > 0) {
      markByte = mark;
      if (decimals === 3 && whole <= 3 && !opensWithZero) mayBeThousands = true;
      else provesMark = true;
    }
    values[row] = isNegative ? -value : value;
    decimalsOfRows[row] = decimals;
    someDecimals |= decimals;
    allDecimals &= decimals;
  }
  if (allDecimals === -1) return undefined;
  const mark: DecimalMark = markByte === COMMA ? "," : ".";
  const decimals = someDecimals === allDecimals ? allDecimals : decimalsOfRows.slice(0, length);
  const samples = ["0"];
  if (provesMark) samples.push(`0${mark}0`);
  if (mayBeThousands) samples.push(`1${mark}000`);
  return { spelling: { form: "numbers", mark, decimals }, nulls, oddRows, samples };
}

export function spellNumber(
  value: number,
  { mark, decimals }: NumberSpelling,
  row: number,
): string {
  const text = value.toFixed(typeof decimals === "number" ? decimals : decimals[row]);
  return (Object.is(value, -0) ? "-" : "") + (mark === "." ? text : text.replace(".", mark));
}
