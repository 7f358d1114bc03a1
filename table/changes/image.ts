// What a watch remembers of a result, to tell whether the next one differs.
import type { Field } from "../../columns/schema/field.ts";
import { equalScalars } from "../../internal/scalars.ts";
import { isDate, isIterable, isList, isPlainObject } from "../../internal/shapes.ts";

/**
 * A result as a flat list, which neither the listener nor a later write can change. Its typed arrays
 * are copies, and compare by value; its other objects compare by identity.
 */
export type Image = readonly unknown[];

/** Deeper objects are compared by identity, so that the stack holds. */
const MAX_DEPTH = 512;

const END = Symbol("end");
const CYCLE = Symbol("cycle");
const CUSTOM = Symbol("custom");

/** `fields` are the columns whose custom types the result may hold values of. */
export function imageOf(result: unknown, fields: readonly Field[]): Image {
  if (!isObject(result)) return [result];
  const imager = new Imager(fields.filter((field) => field.bare));
  imager.add(result);
  return imager.parts;
}

export function equalImages(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    const left = a[i];
    const right = b[i];
    if (equalScalars(left, right)) continue;
    if (!isTypedArray(left) || !isTypedArray(right) || !equalImages(left, right)) return false;
  }
  return true;
}

class Imager {
  readonly parts: unknown[] = [];
  readonly #customFields: readonly Field[];
  readonly #ancestors: object[] = [];
  /** How many of the parts are objects that could not be looked into. */
  #opaque = 0;

  constructor(customFields: readonly Field[]) {
    this.#customFields = customFields;
  }

  add(value: unknown): void {
    if (!isObject(value)) {
      this.parts.push(value);
    } else if (this.#ancestors.includes(value)) {
      this.parts.push(CYCLE, this.#ancestors.indexOf(value));
    } else if (this.#ancestors.length > MAX_DEPTH) {
      this.#addOpaque(value);
    } else {
      this.#ancestors.push(value);
      this.#addObject(value);
      this.#ancestors.pop();
    }
  }

  /** By its contents; as a custom type's value where those do not tell all. */
  #addObject(value: object): void {
    const start = this.parts.length;
    const opaque = this.#opaque;
    this.#addContents(value);
    const isTransparent = this.#opaque === opaque && (isPlainObject(value) || isList(value));
    if (isTransparent) return;

    const stored = this.#customFields.flatMap((field) => storedParts(field, value));
    if (stored.length === 0) return;
    if (this.#opaque > opaque) {
      this.parts.length = start;
      this.#opaque = opaque;
    }
    for (const part of stored) this.parts.push(part);
  }

  #addContents(value: object): void {
    this.parts.push(Object.getPrototypeOf(value));
    if (isPlainObject(value)) {
      for (const key of Object.keys(value)) {
        this.parts.push(key);
        this.add(value[key]);
      }
    } else if (isTypedArray(value)) {
      // Not `value.slice()`, which on a Node.js Buffer is a view.
      this.parts.push(Uint8Array.prototype.slice.call(value));
    } else if (isIterable(value) && !("next" in value)) {
      // Arrays, sets, maps, tables and queries. An iterator would be used up.
      for (const item of value) this.add(item);
    } else if (isDate(value)) {
      this.parts.push(value.getTime());
    } else {
      this.#addOpaque(value);
    }
    this.parts.push(END);
  }

  #addOpaque(value: object): void {
    this.parts.push(value);
    this.#opaque++;
  }
}

/**
 * The cell that `field` would store for `value`, if the value is of its type; else nothing. The codec
 * is the only thing that sees private fields.
 */
function storedParts(field: Field, value: object): unknown[] {
  try {
    const cell = field.seek(value);
    if (cell === undefined || cell === null) return [];
    const twin = field.toValue(cell) as object;
    if (Object.getPrototypeOf(twin) !== Object.getPrototypeOf(value)) return [];
    const isLiteral = isPlainObject(value) || Array.isArray(value);
    if (isLiteral && !equalImages(Object.keys(value), Object.keys(twin))) return [];
    return [CUSTOM, field.name, ...[cell].flat(), END, ...lostInStorage(value, twin), END];
  } catch {
    // A codec may throw at what is not its own.
    return [];
  }
}

/** What shows of `value` but not of its decoded twin: a result may be finer than a column holds. */
function lostInStorage(value: object, twin: object): unknown[] {
  const lost: unknown[] = [];
  for (const key of visibleKeys(value)) {
    const mine = Reflect.get(value, key);
    const theirs = Reflect.get(twin, key);
    const shown = outlineOf(mine);
    if (!equalScalars(shown, outlineOf(theirs))) lost.push(key, shown);
  }
  if (typeof value.toString === "function" && `${value}` !== `${twin}`) lost.push(`${value}`);
  return lost;
}

/** Its own properties, and the getters of its classes. */
function visibleKeys(value: object): string[] {
  const keys = Object.keys(value);
  let prototype = Object.getPrototypeOf(value);
  while (prototype && prototype !== Object.prototype && prototype !== Function.prototype) {
    for (const [key, { get }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (get) keys.push(key);
    }
    prototype = Object.getPrototypeOf(prototype);
  }
  return keys;
}

/** A primitive as it is, and an object as its JSON, if it has any. */
function outlineOf(value: unknown): unknown {
  try {
    return isObject(value) ? JSON.stringify(value) : value;
  } catch {
    return undefined;
  }
}

function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

function isTypedArray(value: unknown): value is ArrayLike<unknown> & ArrayBufferView {
  return ArrayBuffer.isView(value) && isList(value);
}
