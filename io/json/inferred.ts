// A column whose type comes from all its rows.
import { Text } from "../../columns/encodings/text.ts";
import { isWorthCoding, MAX_DICTIONARY, mayBeWorthCoding } from "../../columns/ingest/infer.ts";
import { segmentOfNumbers, segmentOfValues } from "../../columns/ingest/values.ts";
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { FLAG_DICT, OPTIONAL } from "../../columns/schema/spec.ts";
import { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { pickText, viewOf } from "../../columns/vectors/text.ts";
import { stringsOf } from "../../columns/vectors/text_decode.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { type Bitfield, hasBit } from "../../internal/bitfield.ts";
import { listOf, sumOf } from "../../internal/scalars.ts";
import { withScratch } from "../../internal/scratch.ts";
import { plain, withFiniteNumbers } from "../foreign.ts";
import { DistinctTexts } from "../distinct_texts.ts";
import { BOOLEAN, type Cells, type ColumnStore, NULL, NUMBER, TEXT } from "./cells.ts";
import { Witnesses } from "./witnesses.ts";

/** A slab's rows, stored in the type that they alone suggest. With no segment, all are null. */
interface Part {
  readonly length: number;
  readonly field?: Field;
  readonly segment?: Segment;
}

const optional = (type: string, flags = 0) =>
  defineField("", { type, cardinality: OPTIONAL, flags });

const NUMBERS = optional("f64");
const BOOLEANS = optional("bool");
const TEXTS = optional("str");
/** Its codes are those of the column's `DistinctTexts`. */
const CODES = optional("str", FLAG_DICT);

export function segmentOfText(field: Field, text: TextVector, nulls?: Bitfield): Segment {
  const copy = new Text({ ...text, bytes: text.bytes.slice() });
  return Segment.of(new Block(field.layout, text.starts.length - 1, copy, nulls));
}

/** The rows of a part in a column that may have turned out to be of a wider type. */
function segmentAs(field: Field, values: unknown[], firstRow: number): Segment {
  const convert = (value: unknown) => {
    if (value === null) return null;
    if (field.kind.sum === "bigint") return BigInt(value as number | bigint);
    if (typeof value === "bigint") return plain(value);
    return field.kind.name === "json" ? withFiniteNumbers(value) : value;
  };
  return segmentOfValues(field, values.map(convert), 0, values.length, firstRow);
}

export class InferredColumn implements ColumnStore {
  readonly #name: string;
  readonly #parts: Part[] = [];
  readonly #witnesses = new Witnesses();
  readonly #distinct = new DistinctTexts();
  #codedRows = 0;
  #entries: string[] | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  add(cells: Cells, length: number): void {
    const nulls = cells.nulls(length);
    if (nulls) this.#witnesses.add(null);
    this.#parts.push({ length, ...this.#store(cells, length, nulls) });
  }

  #store(cells: Cells, length: number, nulls?: Bitfield): Omit<Part, "length"> {
    const sorts = cells.sortsIn(length);
    const numbers = cells.numbers.subarray(0, length);
    if (sorts === NULL) return {};
    if (sorts === NUMBER) {
      this.#witnesses.addNumbers(numbers);
      return { field: NUMBERS, segment: segmentOfNumbers(NUMBERS, numbers, nulls) };
    }
    if (sorts === BOOLEAN) {
      this.#witnesses.add(true);
      return { field: BOOLEANS, segment: segmentOfNumbers(BOOLEANS, numbers, nulls) };
    }
    if (sorts === TEXT) {
      this.#witnesses.add("");
      const text = cells.texts(length);
      const segment = this.#code(text, nulls);
      if (segment) return { field: CODES, segment };
      return { field: TEXTS, segment: segmentOfText(TEXTS, text, nulls) };
    }
    const values = cells.values(length);
    const own = new Witnesses();
    for (const value of values) own.add(value);
    this.#witnesses.addAll(own);
    const field = defineField(this.#name, own.spec());
    const firstRow = sumOf(this.#parts, (part) => part.length);
    return { field, segment: segmentAs(field, values, firstRow) };
  }

  /** Undefined once the column has too many distinct strings for a dictionary. */
  #code({ bytes, starts }: TextVector, nulls?: Bitfield): Segment | undefined {
    const distinct = this.#distinct;
    if (!mayBeWorthCoding(distinct.size, this.#codedRows)) return undefined;
    const view = viewOf(bytes);
    return withScratch((scratch) => {
      const codes = scratch.take(Uint32Array, starts.length - 1);
      let coded = 0;
      for (let row = 0; row < codes.length; row++) {
        if (nulls && hasBit(nulls, row)) {
          codes[row] = 0;
        } else {
          codes[row] = distinct.codeOf(bytes, view, starts[row], starts[row + 1]);
          coded++;
        }
      }
      this.#codedRows += coded;
      return segmentOfNumbers(CODES, codes, nulls);
    });
  }

  #strings(): string[] {
    return this.#entries ??= stringsOf(this.#distinct.entries());
  }

  #valuesOf({ length, field, segment }: Part): unknown[] {
    return listOf(length, (row) => {
      const cell = segment ? segment.get(row) : null;
      if (cell === null) return null;
      return field === CODES ? this.#strings()[cell as number] : field!.read(cell);
    });
  }

  /** Whether the strings of a column, or the elements of its tuples, are worth a dictionary. */
  #repeatsOften(): boolean {
    if (!mayBeWorthCoding(this.#distinct.size, this.#codedRows)) return false;
    const others = this.#parts.filter(({ field }) => field && field !== CODES);
    if (others.length === 0) return isWorthCoding(this.#distinct.size, this.#codedRows);
    const distinct = new Set<unknown>(this.#strings());
    let count = this.#codedRows;
    for (const part of others) {
      const present = this.#valuesOf(part).flat().filter((value) => value !== null);
      for (const value of present) distinct.add(`${value}`);
      if (distinct.size > MAX_DICTIONARY) return false;
      count += present.length;
    }
    return isWorthCoding(distinct.size, count);
  }

  finish(): [Field, Segment[]] {
    const spec = this.#witnesses.spec();
    const isCoded = spec.type === "str" && this.#repeatsOften();
    const field = defineField(this.#name, { ...spec, flags: isCoded ? FLAG_DICT : 0 });
    if (isCoded) this.#strings().forEach((entry) => field.store(entry));
    let firstRow = 0;
    const segments = this.#parts.map((part, i) => {
      const segment = this.#segmentOf(part, field, firstRow);
      this.#parts[i] = { length: part.length };
      firstRow += part.length;
      return segment;
    });
    return [field, segments];
  }

  #segmentOf(part: Part, field: Field, firstRow: number): Segment {
    const isAlike = part.field?.kind === field.kind &&
      part.field.layout.shape === field.layout.shape;
    if (isAlike) {
      const { length, data, nulls, starts } = part.segment!.block;
      if (part.field.layout.storage === field.layout.storage) {
        return Segment.of(new Block(field.layout, length, data, nulls, starts));
      }
      if (part.field === CODES) {
        return segmentOfText(field, this.#decode(data.decode() as ArrayLike<number>, nulls), nulls);
      }
    }
    return segmentAs(field, this.#valuesOf(part), firstRow);
  }

  #decode(codes: ArrayLike<number>, nulls?: Bitfield): TextVector {
    const entries = this.#distinct.entries();
    if (!nulls) return pickText(entries, codes);
    // Null rows take an empty string, which is put after the entries.
    const { size } = this.#distinct;
    const starts = new Uint32Array(size + 2).fill(entries.starts[size]);
    starts.set(entries.starts);
    const positions = listOf(codes.length, (row) => hasBit(nulls, row) ? size : codes[row]);
    return pickText({ ...entries, starts }, positions);
  }
}
