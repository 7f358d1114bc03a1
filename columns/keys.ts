import { fail, show } from "../internal/errors.ts";
import type { Scalar } from "../internal/scalars.ts";
import type { Frame } from "./frame.ts";
import { KeyIndex, type Place } from "./indexes/key_index.ts";

/** The key indexes of one table, by column name. Each is built when it is first needed. */
export class Keys {
  readonly #indexes = new Map<string, KeyIndex>();

  byteLength(name: string): number {
    return this.#indexes.get(name)?.byteLength ?? 0;
  }

  #indexFor(frame: Frame, column: number): KeyIndex {
    const { name } = frame.header.fields[column];
    let index = this.#indexes.get(name);
    if (!index) this.#indexes.set(name, index = new KeyIndex());
    return index;
  }

  /** Where the row with this key is, in a frame that has passed {@linkcode check}. */
  find(frame: Frame, column: number, key: Scalar): Place | undefined {
    const index = this.#indexFor(frame, column);
    index.follow(frame.slabs, column);
    const { dictionary } = frame.header.fields[column];
    if (!dictionary) return index.find(key);
    for (const code of dictionary.codesOf(key)) {
      const place = index.find(code);
      if (place) return place;
    }
    return undefined;
  }

  /** Refuses a frame in which two rows share a key. `previous` is the frame that then stays. */
  check(frame: Frame, previous?: Frame): void {
    for (const column of frame.header.keys) {
      const field = frame.header.fields[column];
      const index = this.#indexFor(frame, column);
      // A dictionary gives 0 and -0 a code each, but they are one key.
      const clash = index.follow(frame.slabs, column) ??
        field.dictionary?.codesOf(0).flatMap((code) => index.find(code) ?? []);
      if (!clash || clash.length < 2) continue;

      // An index that kept the pair would take it for old news when the write is tried again.
      if (previous?.header === frame.header) index.follow(previous.slabs, column);
      else this.#indexes.delete(field.name);
      const rows = clash.map(({ slab, offset }) => frame.starts[slab] + offset);
      const [first, row] = rows.sort((a, b) => a - b);
      const key = show(field.read(frame.get(column, row)));
      const problem = `expected each key once, found ${key} here and in row ${first}`;
      fail("DUPLICATE_KEY", problem, { column: field.name, row });
    }
  }

  /** Lets the indexes that are built follow a frame, and so let go of the one before. */
  catchUp({ header, slabs }: Frame): void {
    for (const [name, index] of this.#indexes) index.follow(slabs, header.position(name));
  }

  /** Forgets all indexes, where building anew is cheaper than catching up. */
  clear(): void {
    this.#indexes.clear();
  }

  /** Forgets the indexes that the frame has no use for. */
  prune({ header }: Frame): void {
    for (const name of this.#indexes.keys()) {
      if (!header.keys.includes(header.find(name)!)) this.#indexes.delete(name);
    }
  }
}
