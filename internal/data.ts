import { isList, isPlainObject } from "./checks.ts";
import { equalScalars } from "./scalars.ts";

/** Nesting beyond this is taken for a cycle. */
const MAX_DEPTH = 512;

/**
 * A deep copy of arrays, typed arrays, dates, sets, maps and object literals. Other objects go through
 * `other`, which keeps them by default.
 */
export function cloneData<T>(value: T, other?: (value: object) => unknown, depth = 0): T {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return value;
  if (isPlainObject(value)) {
    // Spreading defines even a key `__proto__` as a key, and assigning then leaves it one.
    const copy: Record<string, unknown> = { ...value };
    for (const key in copy) {
      if (typeof copy[key] === "object") copy[key] = cloneData(copy[key], other, depth + 1);
    }
    return copy as T;
  }
  if (Array.isArray(value)) return value.map((part) => cloneData(part, other, depth + 1)) as T;
  // Not `value.slice()`, which on a Node.js Buffer is a view.
  if (isList(value)) return Uint8Array.prototype.slice.call(value) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Set) return new Set(cloneData([...value], other, depth)) as T;
  if (value instanceof Map) return new Map(cloneData([...value], other, depth)) as T;
  return other ? other(value) as T : value;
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
  const areCollections = (a instanceof Map && b instanceof Map) ||
    (a instanceof Set && b instanceof Set);
  if (areCollections) return equalData([...a], [...b], depth);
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
