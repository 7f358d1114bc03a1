// From the parts of a draft to the segments of a column whose spec is known.
import { encodingOf } from "../../columns/encodings/from_vector.ts";
import { segmentOfValues } from "../../columns/ingest/values.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { blockOfNumbers } from "../../columns/storage/assemble.ts";
import { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { numberVector } from "../../columns/vectors/vector.ts";
import { unexpected } from "../../internal/errors.ts";
import { listOf } from "../../internal/scalars.ts";
import { withRightIntegers } from "../builder.ts";
import { type Draft, isNull, numbersOf } from "./draft.ts";
import type { CodedPart, ParsedPart, Part, TextPart } from "./parts.ts";
import { type Parser, parserFor, type Spelling } from "./types.ts";

/** Takes the parts out of the draft, so that each is freed as its segment is made. */
export function segmentsOf(column: Field, draft: Draft, spelling: Spelling): Segment[] {
  const converter = new Converter(bare(column), draft, spelling);
  const segments: Segment[] = [];
  let firstRow = 0;
  for (let part = draft.parts.shift(); part; part = draft.parts.shift()) {
    segments.push(converter.segmentOf(part, firstRow));
    firstRow += part.length;
  }
  return segments;
}

class Converter {
  readonly #field: Field;
  readonly #draft: Draft;
  readonly #spelling: Spelling;
  readonly #parse: Parser;
  readonly #expected: string;
  /** Each distinct text is parsed once, when a row first has it. */
  readonly #valuesByCode: unknown[];
  /** The dictionary's code for each of the draft's, unless they are the same. */
  #recoding: Uint32Array | undefined;

  constructor(field: Field, draft: Draft, spelling: Spelling) {
    this.#field = field;
    this.#draft = draft;
    this.#spelling = spelling;
    [this.#parse, this.#expected] = parserFor(field, spelling);
    this.#valuesByCode = new Array(draft.distinctCount);
    const { dictionary } = field;
    if (dictionary && this.#holdsText) {
      const codes = Uint32Array.from(draft.entries, (text) => dictionary.add(text));
      if (codes.some((code, i) => code !== i)) this.#recoding = codes;
    }
  }

  get #holdsText(): boolean {
    return this.#field.isSingle && this.#field.kind.name === "str";
  }

  segmentOf(part: Part, firstRow: number): Segment {
    const field = this.#field;
    const block = part.nulls && !field.isNullable ? undefined : this.#readyBlock(part);
    if (block) return Segment.of(block);
    const values = this.#valuesOf(part);
    const row = values.indexOf(undefined);
    if (row >= 0) {
      const text = this.#draft.textsOf(part)[row];
      unexpected("INVALID_VALUE", this.#expected, text, field.name, firstRow + row);
    }
    return segmentOfValues(field, withRightIntegers(field, values), 0, part.length, firstRow);
  }

  /** The part as a block, if it is stored as the column wants it. */
  #readyBlock(part: Part): Block | undefined {
    const { layout, dictionary, kind } = this.#field;
    const { length, nulls } = part;
    if (part.form === "parsed") {
      const isReady = !dictionary && ["f64", "date"].includes(kind.name) && this.#trusts(part) &&
        (!part.odd || this.#valuesOfText(part.odd.texts).every((value) => value === null));
      return isReady ? new Block(layout, length, part.data, nulls) : undefined;
    }
    if (part.form === "coded" && kind.name === "bool") return this.#booleanBlock(part);
    if (!this.#holdsText) return undefined;
    if (!dictionary) {
      return new Block(layout, length, encodingOf(this.#draft.vectorOf(part)), nulls);
    }
    if (part.form === "plain") return undefined;
    const recoding = this.#recoding;
    return recoding
      ? blockOfNumbers(layout, Uint32Array.from(part.codes, (code) => recoding[code]), nulls)
      : new Block(layout, length, encodingOf(numberVector(part.codes)), nulls);
  }

  /** Undefined unless each of the column's distinct texts is true or false. */
  #booleanBlock({ codes, nulls }: CodedPart): Block | undefined {
    const { layout, dictionary, isSingle } = this.#field;
    if (dictionary || !isSingle) return undefined;
    const values = this.#draft.entries.map(this.#parse);
    if (!values.every((value) => typeof value === "boolean")) return undefined;
    const bitOf = Uint8Array.from(values, Number);
    const bits = new Uint8Array(codes.length);
    for (let row = 0; row < bits.length; row++) bits[row] = bitOf[codes[row]];
    return blockOfNumbers(layout, bits, nulls);
  }

  /** Whether the quick parser read the cells as the column's own would. */
  #trusts({ spelling }: ParsedPart): boolean {
    const { isSingle, kind } = this.#field;
    if (!isSingle) return false;
    if (spelling.form === "dates") return kind.name === "date";
    const takesNumbers = kind.sum !== undefined && kind.name !== "bool";
    return takesNumbers && (spelling.decimals === 0 || spelling.mark === this.#spelling.mark);
  }

  /** Undefined for a cell that is not of the column's type. */
  #valuesOf(part: Part): unknown[] {
    if (part.form !== "parsed") return this.#valuesOfText(part);
    if (!this.#trusts(part)) return this.#draft.textsOf(part).map((text) => this.#valueOf(text));
    const { spelling, odd } = part;
    const numbers = numbersOf(part);
    const values = listOf<unknown>(part.length, (row) => {
      if (isNull(part, row)) return null;
      return spelling.form === "dates" ? new Date(numbers[row]) : numbers[row];
    });
    if (odd) this.#valuesOfText(odd.texts).forEach((value, i) => values[odd.rows[i]] = value);
    return values;
  }

  #valuesOfText(part: TextPart): unknown[] {
    if (part.form === "plain") return this.#draft.textsOf(part).map((text) => this.#valueOf(text));
    const { entries } = this.#draft;
    return listOf(part.length, (row) => {
      if (isNull(part, row)) return this.#valueOf(null);
      const code = part.codes[row];
      if (this.#valuesByCode[code] === undefined) {
        this.#valuesByCode[code] = this.#parse(entries[code]);
      }
      return this.#valuesByCode[code];
    });
  }

  #valueOf(text: string | null): unknown {
    if (text !== null) return this.#parse(text);
    const { isSingle, kind, fallback } = this.#field;
    // Where null is no option, an empty cell is the empty value.
    const hasEmpty = isSingle && fallback === undefined && ["str", "bytes"].includes(kind.name);
    return hasEmpty ? this.#parse("") : null;
  }
}
