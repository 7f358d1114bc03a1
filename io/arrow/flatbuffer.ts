// Reading Arrow's metadata with every position and count checked against its length.
import { viewOf } from "../../columns/vectors/text.ts";

/** A table of a FlatBuffer. Its fields are numbered as Arrow's `.fbs` files declare them. */
export class FlatTable {
  readonly #view: DataView;
  readonly #start: number;

  /** `pointer` is where the table's offset is stored. */
  constructor(view: DataView, pointer: number) {
    this.#view = view;
    this.#start = pointer + view.getUint32(pointer, true);
  }

  static rootOf(bytes: Uint8Array): FlatTable {
    return new FlatTable(viewOf(bytes), 0);
  }

  byte(field: number): number {
    const at = this.#find(field);
    return at ? this.#view.getUint8(at) : 0;
  }

  long(field: number): number {
    const at = this.#find(field);
    return at ? this.#longAt(at) : 0;
  }

  table(field: number): FlatTable | undefined {
    const at = this.#find(field);
    return at ? new FlatTable(this.#view, at) : undefined;
  }

  tables(field: number): FlatTable[] {
    return this.#list(field, 4, (at) => new FlatTable(this.#view, at));
  }

  /** A vector of structs that have `width` 64-bit integers each. */
  structs(field: number, width: number): number[][] {
    return this.#list(field, 8 * width, (at) => {
      return Array.from({ length: width }, (_, i) => this.#longAt(at + 8 * i));
    });
  }

  /** Where a vector's count is stored, and the count. Its elements have `size` bytes. */
  vector(field: number, size: number): { at: number; count: number } | undefined {
    const pointer = this.#find(field);
    if (!pointer) return undefined;
    const at = pointer + this.#view.getUint32(pointer, true);
    const count = this.#view.getUint32(at, true);
    checkWithin("a list in the metadata", at + 4, count * size, this.#view.byteLength);
    return { at, count };
  }

  #list<T>(field: number, size: number, read: (at: number) => T): T[] {
    const { at = 0, count = 0 } = this.vector(field, size) ?? {};
    return Array.from({ length: count }, (_, i) => read(at + 4 + i * size));
  }

  #longAt(at: number): number {
    return Number(this.#view.getBigInt64(at, true));
  }

  /** Where a field is stored, or 0. */
  #find(field: number): number {
    const slots = this.#start - this.#view.getInt32(this.#start, true);
    const slot = 4 + 2 * field;
    const offset = slot < this.#view.getUint16(slots, true)
      ? this.#view.getUint16(slots + slot, true)
      : 0;
    return offset && this.#start + offset;
  }
}

export function checkWithin(what: string, start: number, size: number, length: number): void {
  if (start >= 0 && size >= 0 && start + size <= length) return;
  throw new RangeError(`${what} needs ${size} places from ${start} on, but there are ${length}`);
}
