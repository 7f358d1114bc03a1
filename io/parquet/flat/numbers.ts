// Columns of numbers, booleans, dates and 64-bit integers.
import type { SchemaElement } from "hyparquet";
import { encodingOf } from "../../../columns/encodings/from_vector.ts";
import type { Kind } from "../../../columns/kinds/kind.ts";
import { narrowestOfBig } from "../../../columns/vectors/narrow.ts";
import { hasBit } from "../../../internal/bitfield.ts";
import { cached } from "../../../internal/cached.ts";
import { tuning } from "../../../internal/limits.ts";
import type { Scratch } from "../../../internal/scratch.ts";
import type { Page } from "../decode/pages.ts";
import type { Stored } from "../decode/values.ts";
import type { Draft, FlatColumn } from "./column.ts";
import { type Cut, cutsOf, lookUp, spread } from "./cut.ts";
import { type Widen, widenerOf } from "./widen.ts";

function areWithin(values: Float64Array, [min, max]: readonly [number, number]): boolean {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= min && values[i] <= max)) return false;
  return true;
}

/** The rows of a cut as 64-bit integers, bit for bit. */
function wordsOf({ length, nulls, parts }: Cut): Int32Array {
  const out = new Int32Array(2 * length);
  let row = 0;
  for (const { page: { stored: { bytes }, codes }, from, to } of parts) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    for (let i = from; i < to; i++, row++) {
      while (nulls && hasBit(nulls, row)) row++;
      const at = 2 * (codes ? codes[i] : i);
      out[2 * row] = words[at];
      out[2 * row + 1] = words[at + 1];
    }
  }
  return out;
}

class NumberColumn implements FlatColumn {
  readonly drafts: Draft[] = [];
  readonly #kind: Kind;
  readonly #widen: Widen;
  readonly #range: readonly [number, number] | undefined;

  constructor(kind: Kind, widen: Widen, range: readonly [number, number] | undefined) {
    this.#kind = kind;
    this.#widen = widen;
    this.#range = range;
  }

  add(pages: readonly Page[], rows: number, scratch: Scratch): boolean {
    const kind = this.#kind;
    const doubles = scratch.take(Float64Array, Math.min(rows, tuning.slabRows));
    const dictionaries = new Map<Stored, Float64Array | null>();
    for (const cut of cutsOf(pages, rows)) {
      const { length, nulls } = cut;
      if (this.#gather(cut, doubles, dictionaries, scratch)) {
        spread(doubles, cut);
        // Null rows hold a neighbour's value already, so the storage need not know them.
        const data = kind.storage.join([doubles.subarray(0, length)]);
        this.drafts.push({ length, nulls, data });
      } else if (kind.sum === "bigint") {
        const type = kind.name === "u64" ? BigUint64Array : BigInt64Array;
        const items = new type(wordsOf(cut).buffer as ArrayBuffer);
        const data = encodingOf(narrowestOfBig({ form: "big", items }, nulls));
        this.drafts.push({ length, nulls, data });
      } else {
        return false;
      }
    }
    return true;
  }

  /** Writes the values that are present, and tells whether all are in range. */
  #gather(
    { parts }: Cut,
    out: Float64Array,
    dictionaries: Map<Stored, Float64Array | null>,
    scratch: Scratch,
  ): boolean {
    let at = 0;
    for (const part of parts) {
      const { page: { stored, codes }, from, to } = part;
      if (codes) {
        const entries = cached(dictionaries, stored, () => {
          const widened = scratch.take(Float64Array, stored.count);
          return this.#write(stored, 0, widened) ? widened : null;
        });
        if (!entries) return false;
        lookUp(entries, part, out, at);
      } else if (!this.#write(stored, from, out.subarray(at, at + to - from))) {
        return false;
      }
      at += to - from;
    }
    return true;
  }

  #write(stored: Stored, from: number, out: Float64Array): boolean {
    this.#widen(stored, from, out);
    return !this.#range || areWithin(out, this.#range);
  }
}

const SAFE = [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER] as const;

/** Undefined unless `kind` is the column's own, and its values are stored as numbers. */
export function numberColumn(
  element: SchemaElement,
  kind: Kind,
  isWhole: boolean,
): FlatColumn | undefined {
  const widen = widenerOf(element, kind.name);
  const range = isWhole || kind.sum === "bigint" ? SAFE : kind.integers;
  return widen && new NumberColumn(kind, widen, range);
}
