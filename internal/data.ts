// Copying, comparing and checking users' nested data.
import { equalScalars } from "./scalars.ts";
import { isDate, isList, isMap, isPlainObject, isSet, typedArrayName } from "./shapes.ts";

/** How deep a `json` value may nest. Beyond it, data is copied and compared by identity. */
export const MAX_DATA_DEPTH = 512;

/** Finding cycles and shared parts costs a `Map`, which shallow data does without. */
const UNTRACKED_DEPTH = 1;

/**
 * A deep copy of arrays, typed arrays, dates, sets, maps and object literals, with the same cycles.
 * Other objects go through `other`, which keeps them by default.
 */
export function cloneData<T>(value: T, other?: (value: object) => unknown): T {
  if (typeof value !== "object" || value === null) return value;
  let copies: Map<object, unknown> | undefined;

  function clone(value: unknown, depth: number): unknown {
    if (typeof value !== "object" || value === null || depth > MAX_DATA_DEPTH) return value;
    const known = copies?.get(value);
    if (known) return known;
    const remember = <Copy>(copy: Copy): Copy => {
      if (depth > UNTRACKED_DEPTH) (copies ??= new Map()).set(value, copy);
      return copy;
    };

    if (Array.isArray(value)) {
      const copy = remember<unknown[]>([]);
      for (const part of value) copy.push(clone(part, depth + 1));
      return copy;
    }
    if (isPlainObject(value)) {
      // Spreading defines even a key `__proto__` as a key, and assigning then leaves it one.
      const copy = remember({ ...value });
      for (const key of Object.keys(copy)) copy[key] = clone(copy[key], depth + 1);
      return copy;
    }
    // Not `value.slice()`, which on a Node.js Buffer is a view.
    if (isList(value)) return Uint8Array.prototype.slice.call(value);
    if (isDate(value)) return new Date(value.getTime());
    if (isSet(value)) {
      const copy = remember(new Set());
      for (const part of value) copy.add(clone(part, depth + 1));
      return copy;
    }
    if (isMap(value)) {
      const copy = remember(new Map());
      for (const [key, part] of value) copy.set(clone(key, depth + 1), clone(part, depth + 1));
      return copy;
    }
    return other ? other(value) : value;
  }

  return clone(value, 0) as T;
}

/** What {@linkcode cloneData} copies of a value. */
interface Contents {
  readonly sort: string;
  readonly parts: ArrayLike<unknown>;
}

function contentsOf(value: object): Contents | undefined {
  if (isList(value)) return { sort: typedArrayName(value) ?? "Array", parts: value };
  if (isPlainObject(value)) return { sort: "Object", parts: Object.entries(value).flat() };
  if (isDate(value)) return { sort: "Date", parts: [value.getTime()] };
  if (isSet(value)) return { sort: "Set", parts: [...value] };
  return isMap(value) ? { sort: "Map", parts: [...value].flat() } : undefined;
}

/** Deep equality of what {@linkcode cloneData} copies, with order; identity for the rest. */
export function equalData(a: unknown, b: unknown): boolean {
  let met: Map<object, object> | undefined;

  function equal(a: unknown, b: unknown, depth: number): boolean {
    if (equalScalars(a, b)) return true;
    if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
    if (depth > MAX_DATA_DEPTH) return false;
    if (depth > UNTRACKED_DEPTH) {
      // Any difference ends the comparison, so a pair met before is equal or still being compared.
      if (met?.get(a) === b) return true;
      (met ??= new Map()).set(a, b);
    }
    const left = contentsOf(a);
    const right = contentsOf(b);
    if (!left || left.sort !== right?.sort || left.parts.length !== right.parts.length) {
      return false;
    }
    for (let i = 0; i < left.parts.length; i++) {
      if (!equal(left.parts[i], right.parts[i], depth + 1)) return false;
    }
    return true;
  }

  return equal(a, b, 0);
}

/** Why a value is not JSON data: it has a part of another sort, or nests too deep, as cycles do. */
export type JSONFault = "foreign" | "deep";

/** Undefined if `value` comes back the same from `JSON.stringify` and `JSON.parse`. */
export function jsonFault(value: unknown, depth = 0): JSONFault | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : "foreign";
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (!Array.isArray(value) && !isPlainObject(value)) return "foreign";
  if (depth >= MAX_DATA_DEPTH) return "deep";
  for (const part of Array.isArray(value) ? value : Object.values(value)) {
    const fault = jsonFault(part, depth + 1);
    if (fault) return fault;
  }
  return undefined;
}

export function isJSON(value: unknown): boolean {
  return jsonFault(value) === undefined;
}
