import { unexpected } from "./errors.ts";

/** Whether `value` is an object that can be read by key, and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether `value` is an object literal (of any realm), not an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null ||
    Object.getPrototypeOf(prototype) === null;
}

/** Whether `value` is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether `value` is an object that `for…of` accepts. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** Whether `value` is a whole number of 0 or more. */
export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** `record[key]`, except that `constructor`, `toString` and the like are not inherited. */
export function property(record: Readonly<Record<string, unknown>>, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : record[key];
}

/** Refuses anything but a function. */
export function checkFunction(value: unknown, role: string, column?: string): void {
  if (typeof value !== "function") {
    unexpected("INVALID_QUERY", `${role} to be a function`, value, { column });
  }
}

/** The part of `[start, end)` that lies within `length` rows. */
export function clampRange(length: number, start: unknown, end: unknown): [number, number] {
  const clamp = (position: unknown, least: number): number =>
    typeof position === "number" && !Number.isNaN(position)
      ? Math.min(Math.max(Math.ceil(position), least), length)
      : unexpected("INVALID_INPUT", "a row position", position);
  const from = clamp(start ?? 0, 0);
  return [from, clamp(end ?? length, from)];
}
