// What values mean, written without the engine.

import { ok } from "node:assert";
import { same } from "../support.js";

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

/** Text that is the same only for identical values. `loose` takes -0 for 0, and ignores key order. */
export function image(value, loose = false) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) {
    return !loose && Object.is(value, -0) ? "-0" : String(value);
  }
  if (value instanceof Date) return `@${value.getTime()}`;
  if (value instanceof Map) return `Map${image([...value], loose)}`;
  if (isList(value)) {
    const parts = Array.from(value, (part) => image(part, loose));
    return `${loose ? "" : value.constructor.name}[${parts}]`;
  }
  const entries = Object.entries(value).map(([key, part]) => `${image(key)}:${image(part, loose)}`);
  return `{${loose ? entries.sort() : entries}}`;
}

export const equal = (a, b) => a === b || image(a, true) === image(b, true);

export function compare(a, b) {
  if (a === null || b === null) return (a !== null) - (b !== null);
  if (isList(a)) {
    for (let i = 0; i < Math.min(a.length, b.length); i++) {
      if (compare(a[i], b[i]) !== 0) return compare(a[i], b[i]);
    }
    return a.length - b.length;
  }
  return a < b ? -1 : a > b ? 1 : Number.isNaN(a) - Number.isNaN(b);
}

export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Allows for the rounding of terms as large as `scale`. */
export function near(found, expected, scale = expected) {
  if (!Number.isFinite(expected)) return same(found, expected);
  const isNear = Math.abs(found - expected) <= 1e-9 * Math.max(Math.abs(scale), 1);
  ok(found !== null && isNear, `${found} is not ${expected}`);
}

/** An arbitrary but fixed answer about a value, for callbacks. */
export function coin(value, salt) {
  let hash = salt;
  for (const character of image(value)) hash = Math.imul(hash, 31) + character.charCodeAt(0) | 0;
  return (Math.imul(hash, 0x9e3779b1) >>> 20) % 3 > 0;
}
