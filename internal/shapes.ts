// What sort of thing a value from outside is.

/** Whether `value` is an object that can be read by key, and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether `value` is an object literal (of any realm), not an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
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

// `instanceof` fails on objects from another realm, such as a `node:vm` context or an iframe. The
// built-in methods below throw unless their receiver is the real thing, wherever it was made.

function answersTo(method: (this: never, ...none: never[]) => unknown, value: object): boolean {
  try {
    Reflect.apply(method, value, []);
    return true;
  } catch {
    return false;
  }
}

function isBuiltIn(value: unknown, tag: string, method: (this: never) => unknown): boolean {
  return typeof value === "object" && value !== null &&
    Object.prototype.toString.call(value) === `[object ${tag}]` && answersTo(method, value);
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || isBuiltIn(value, "Date", Date.prototype.getTime);
}

export function isSet(value: unknown): value is Set<unknown> {
  return value instanceof Set || isBuiltIn(value, "Set", Set.prototype.keys);
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || isBuiltIn(value, "Map", Map.prototype.keys);
}

export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === "[object RegExp]";
}

/** The name of a typed array's built-in class, also for a subclass such as `Buffer`. */
export function typedArrayName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) && "length" in value
    ? (value as Uint8Array)[Symbol.toStringTag]
    : undefined;
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || typedArrayName(value) === "Uint8Array";
}
