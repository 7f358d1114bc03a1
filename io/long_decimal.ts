// Decimals with more digits than a double holds exactly, divided in twice its precision.

const ZERO = 48;
const SPLITTER = 2 ** 27 + 1;
/** How close to a rounding boundary is too close to call. */
const MARGIN = 1e-9;

/** Integers of this many digits are exact in a double, and so are these powers of ten. */
export const EXACT_DIGITS = 15;
export const POWERS: Float64Array = Float64Array.from(
  { length: 23 },
  (_, exponent) => Number(`1e${exponent}`),
);

/** So many digits fit a 32-bit integer, on which engines are several times as fast. */
const WORD_DIGITS = 9;
const MAX_TAIL_DIGITS = 4;

/** Exactly what rounding took from `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to an unsigned decimal, or NaN if that leaves a doubt. With `mustPrintAlike`,
 * also NaN unless `toFixed` gives the same digits back.
 */
export function longDecimal(
  bytes: Uint8Array,
  start: number,
  end: number,
  decimals: number,
  mustPrintAlike: boolean,
): number {
  let first = 0;
  let second = 0;
  let tail = 0;
  let digits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || (digit | digits) === 0) continue;
    if (digits < WORD_DIGITS) first = first * 10 + digit | 0;
    else if (digits < EXACT_DIGITS) second = second * 10 + digit | 0;
    else tail = Math.imul(tail, 10) + digit | 0;
    digits++;
  }
  const tailDigits = Math.max(digits - EXACT_DIGITS, 0);
  if (tailDigits > MAX_TAIL_DIGITS || decimals >= POWERS.length) return NaN;
  const head = first * POWERS[Math.max(digits - tailDigits - WORD_DIGITS, 0)] + second;

  const divisor = POWERS[decimals];
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits]) + tail;
  const quotient = high / divisor;
  const remainder = high - quotient * divisor - productError(quotient, divisor) + low;
  const correction = remainder / divisor;
  const value = quotient + correction * (1 + MARGIN);
  if (value !== quotient + correction * (1 - MARGIN)) return NaN;
  if (!mustPrintAlike) return value;
  const lastDigitError = remainder - (value - quotient) * divisor;
  return value <= Number.MAX_SAFE_INTEGER && Math.abs(lastDigitError) < 0.499 ? value : NaN;
}
