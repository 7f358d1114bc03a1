// Plain decimal numbers, from bytes and back to the same text.
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { EXACT_DIGITS, longDecimal, POWERS } from "../long_decimal.ts";
import type { DecimalMark } from "./numbers.ts";
import { areTooOdd, type Cells, type NumberSpelling, type Parsed } from "./parts.ts";

const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;

const decimalsOfRows = new Uint8Array(MAX_SLAB_ROWS);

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
    else if (whole + decimals > EXACT_DIGITS) {
      value = longDecimal(bytes, start, end, decimals, true);
    } else if (decimals > 0) value /= POWERS[decimals];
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
