import { isList, isPlainObject } from "./checks.ts";
import { equalScalars } from "./scalars.ts";

/** Nesting beyond this is taken for a cycle. */
const MAX_DEPTH = 512;

/**
 * A deep copy of arrays, typed arrays, dates, maps and object literals. Other objects go through
 * `other`, which keeps them by default.
 */
export function cloneData<T>(value: T, other?: (value: object) => unknown, depth = 0): T {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return value;
  const clone = (part: unknown) => cloneData(part, other, depth + 1);
  if (Array.isArray(value)) return value.map(clone) as T;
  // Not `value.slice()`, which on a Node.js Buffer is a view.
  if (isList(value)) return Uint8Array.prototype.slice.call(value) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Map) return new Map(clone([...value]) as [unknown, unknown][]) as T;
  if (!isPlainObject(value)) return other ? other(value) as T : value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, clone(part)])) as T;
}

/** Deep equality of what {@linkcode cloneData} copies, with order; identity for the rest. */
export function equalData(a: unknown, b: unknown, depth = 0): boolean {
  if (equalScalars(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || depth > MAX_DEPTH) return false;
  if (isList(a) && isList(b)) {
    if (a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!equalData(a[i], b[i], depth + 1)) return false;
    return true;
  }
  if (a instanceof Date && b instanceof Date) return equalScalars(a.getTime(), b.getTime());
  if (a instanceof Map && b instanceof Map) return equalData([...a], [...b], depth);
  return isPlainObject(a) && isPlainObject(b) &&
    equalData(Object.entries(a), Object.entries(b), depth - 1);
}

/** Whether `value` comes back the same from `JSON.stringify` and `JSON.parse`. */
export function isJSON(value: unknown, ancestors: unknown[] = []): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  const parts = Array.isArray(value) ? [...value] : isPlainObject(value) && Object.values(value);
  if (!parts || ancestors.length >= MAX_DEPTH || ancestors.includes(value)) return false;
  ancestors.push(value);
  const allAreJSON = parts.every((part) => isJSON(part, ancestors));
  ancestors.pop();
  return allAreJSON;
}
