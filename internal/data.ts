import { equalScalars } from "./scalars.ts";
import { isList, isPlainObject } from "./shapes.ts";

/** Nesting beyond this is taken for a cycle. */
const MAX_DEPTH = 512;

/**
 * A deep copy of arrays, typed arrays, dates, sets, maps and object literals. Other objects go through
 * `other`, which keeps them by default.
 */
export function cloneData<T>(value: T, other?: (value: object) => unknown, depth = 0): T {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return value;
  const clone = <Part>(part: Part) => cloneData(part, other, depth + 1);
  if (isPlainObject(value)) {
    // Spreading defines even a key `__proto__` as a key, and assigning then leaves it one.
    const copy: Record<string, unknown> = { ...value };
    for (const key in copy) if (typeof copy[key] === "object") copy[key] = clone(copy[key]);
    return copy as T;
  }
  if (Array.isArray(value)) return value.map(clone) as T;
  // Not `value.slice()`, which on a Node.js Buffer is a view.
  if (isList(value)) return Uint8Array.prototype.slice.call(value) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Set) return new Set([...value].map(clone)) as T;
  if (value instanceof Map) return new Map([...value].map(clone)) as T;
  return other ? other(value) as T : value;
}

/** What {@linkcode cloneData} copies of a value, in order; undefined if it keeps the value itself. */
function partsOf(value: unknown): ArrayLike<unknown> | undefined {
  if (isList(value)) return value;
  if (value instanceof Set || value instanceof Map) return [...value];
  if (value instanceof Date) return [value.getTime()];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

/** Deep equality of what {@linkcode cloneData} copies, with order; identity for the rest. */
export function equalData(a: unknown, b: unknown, depth = 0): boolean {
  if (equalScalars(a, b)) return true;
  const left = partsOf(a);
  const right = partsOf(b);
  // An entry of an object is a level of its own here.
  if (!left || left.length !== right?.length || depth > 2 * MAX_DEPTH) return false;
  for (let i = 0; i < left.length; i++) if (!equalData(left[i], right[i], depth + 1)) return false;
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

/** Whether `value` comes back the same from `JSON.stringify` and `JSON.parse`. */
export function isJSON(value: unknown, depth = 0): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (value === null || typeof value === "string" || typeof value === "boolean") return true;
  const parts = Array.isArray(value) ? [...value] : isPlainObject(value) && Object.values(value);
  return parts && depth < MAX_DEPTH && parts.every((part) => isJSON(part, depth + 1));
}
