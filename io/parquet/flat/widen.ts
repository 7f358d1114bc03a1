// Stored values as the doubles that our columns hold.
import type { SchemaElement } from "hyparquet";
import type { ArrayType } from "../../../internal/scratch.ts";
import { sizeOf, type Stored } from "../decode/values.ts";
import {
  decimalOf,
  isDecimal,
  JULIAN_EPOCH,
  scaleOf,
  ticksPerMillisecond,
  unscaledAt,
} from "../logical.ts";

/** Fills `out` with the values from `from` on. Integers beyond the safe ones may be rounded. */
export type Widen = (stored: Stored, from: number, out: Float64Array) => void;

const WORD = 2 ** 32;
const DAY = 86_400_000;
/** The greatest power of ten that a double holds exactly. */
const MAX_EXACT_SCALE = 22;

function itemsOf<T>(type: ArrayType<T>, { bytes }: Stored, from: number, length: number): T {
  const start = bytes.byteOffset + from * type.BYTES_PER_ELEMENT;
  return new type(bytes.buffer as ArrayBuffer, start, length);
}

function copying(type: ArrayType<ArrayLike<number>>): Widen {
  return (stored, from, out) => out.set(itemsOf(type, stored, from, out.length));
}

function integers64(isSigned: boolean): Widen {
  return (stored, from, out) => {
    const words = itemsOf(Int32Array, stored, 2 * from, 2 * out.length);
    for (let i = 0; i < out.length; i++) {
      const high = words[2 * i + 1];
      out[i] = (isSigned ? high : high >>> 0) * WORD + (words[2 * i] >>> 0);
    }
  };
}

/** A 64-bit integer over `divisor`, rounded down. Long division keeps each step exact. */
function floorDivide(high: number, low: number, divisor: number): number {
  const upper = Math.floor(high / divisor);
  return upper * WORD + Math.floor(((high - upper * divisor) * WORD + (low >>> 0)) / divisor);
}

function timestamps(ticks: number): Widen {
  return (stored, from, out) => {
    const words = itemsOf(Int32Array, stored, 2 * from, 2 * out.length);
    for (let i = 0; i < out.length; i++) {
      out[i] = floorDivide(words[2 * i + 1], words[2 * i], ticks);
    }
  };
}

/** Nanoseconds in the day, and then the Julian day. */
const timestamps96: Widen = (stored, from, out) => {
  const words = itemsOf(Int32Array, stored, 3 * from, 3 * out.length);
  for (let i = 0; i < out.length; i++) {
    out[i] = (words[3 * i + 2] - JULIAN_EPOCH) * DAY +
      floorDivide(words[3 * i + 1], words[3 * i], 1e6);
  }
};

const days: Widen = (stored, from, out) => {
  const items = itemsOf(Int32Array, stored, from, out.length);
  for (let i = 0; i < out.length; i++) out[i] = items[i] * DAY;
};

/** Integers in two's complement bytes, most significant first. */
function bigEndianIntegers(size: number): Widen {
  return ({ bytes, starts }, from, out) => {
    for (let i = 0; i < out.length; i++) {
      const start = starts ? starts[from + i] : (from + i) * size;
      const end = starts ? starts[from + i + 1] : start + size;
      const sign = start < end && bytes[start] >= 0x80 ? 0xff : 0;
      let value = 0;
      for (let at = start; at < end; at++) value = value * 256 + (bytes[at] ^ sign);
      out[i] = sign ? -value - 1 : value;
    }
  };
}

/** One division of two exact doubles rounds correctly. Other decimals go by way of their digits. */
function decimals(element: SchemaElement, integers: Widen): Widen {
  const scale = scaleOf(element);
  if (scale === 0) return integers;
  const divisor = Number(`1e${scale}`);
  const isExact = scale > 0 && scale <= MAX_EXACT_SCALE;
  return (stored, from, out) => {
    integers(stored, from, out);
    for (let i = 0; i < out.length; i++) {
      out[i] = isExact && Math.abs(out[i]) <= Number.MAX_SAFE_INTEGER
        ? out[i] / divisor
        : decimalOf(unscaledAt(element, stored, from + i), scale);
    }
  };
}

/** How a column's values become those of our `type`, if they are stored as numbers. */
export function widenerOf(element: SchemaElement, type: string): Widen | undefined {
  const stored = element.type;
  if (isDecimal(element)) {
    if (stored === "INT32") return decimals(element, copying(Int32Array));
    if (stored === "INT64") return decimals(element, integers64(true));
    if (!stored?.endsWith("BYTE_ARRAY")) return undefined;
    return decimals(element, bigEndianIntegers(sizeOf(element)));
  }
  if (type === "date") {
    const ticks = ticksPerMillisecond(element);
    if (ticks) return stored === "INT64" ? timestamps(ticks) : undefined;
    return stored === "INT32" ? days : stored === "INT96" ? timestamps96 : undefined;
  }
  if (stored === "INT64" && /^[iu]64$/.test(type)) return integers64(type === "i64");
  if (stored === "INT32" && /^[iu](8|16|32)$/.test(type)) {
    return copying(type === "u32" ? Uint32Array : Int32Array);
  }
  if (stored === "BOOLEAN" && type === "bool") return copying(Int32Array);
  if (stored === "FLOAT" && type === "f32") return copying(Float32Array);
  return stored === "DOUBLE" && /^(f64|num)$/.test(type) ? copying(Float64Array) : undefined;
}
