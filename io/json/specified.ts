// A column that the caller's schema names.
import { segmentOfNumbers, segmentOfValues } from "../../columns/ingest/values.ts";
import { STR } from "../../columns/kinds/strings.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { valueFromJSON } from "../../columns/schema/wire.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { stringAt } from "../../columns/vectors/text_decode.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import { type Bitfield, hasBit } from "../../internal/bitfield.ts";
import { fail, unexpected } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { AMBIGUOUS_DATES, type DateOrder, DateSurvey, timeAt } from "../dates/parse.ts";
import { withFiniteNumbers } from "../foreign.ts";
import { type Cells, type ColumnStore, NULL, NUMBER, TEXT } from "./cells.ts";
import { segmentOfText } from "./inferred.ts";

/** `JSON.stringify` writes a typed array as an object with the keys 0, 1, …. */
function asList(value: unknown): unknown {
  const isListed = isRecord(value) && Object.keys(value).every((key, i) => key === `${i}`);
  return isListed ? Object.values(value) : value;
}

/** The value for `field` that `json` stands for. It is not checked yet. */
function convert(field: Field, json: unknown): unknown {
  const { name, sum } = field.kind;
  if (typeof json === "bigint") {
    if (sum === "bigint") return json;
    return sum === "number" ? Number(json) : `${json}`;
  }
  if (name === "json") return withFiniteNumbers(json);
  if (name === "bytes" && isRecord(json)) {
    const list = asList(json);
    const areBytes = Array.isArray(list) && list.every((byte) => byte === (byte & 0xff));
    return areBytes ? Uint8Array.from(list) : json;
  }
  if (name === "str" && Array.isArray(json)) {
    return json.map((element) => typeof element === "number" ? `${element}` : element);
  }
  return valueFromJSON(field, field.isSingle ? json : asList(json));
}

export class SpecifiedColumn implements ColumnStore {
  readonly #field: Field;
  readonly #segments: Segment[] = [];
  #rows = 0;

  constructor(field: Field) {
    this.#field = field;
  }

  add(cells: Cells, length: number): void {
    this.#segments.push(this.#copy(cells, length) ?? this.#convert(cells, length));
    this.#rows += length;
  }

  /** The cells as they are, if nothing about them needs a check. */
  #copy(cells: Cells, length: number): Segment | undefined {
    const field = bare(this.#field);
    const sorts = cells.sortsIn(length);
    const nulls = cells.nulls(length);
    if (!field.isSingle || field.dictionary || (nulls && !field.isNullable)) return undefined;
    if (sorts === TEXT && field.kind === STR) {
      return segmentOfText(field, cells.texts(length), nulls);
    }
    if (sorts !== NUMBER || field.kind.name !== "f64") return undefined;
    return segmentOfNumbers(field, cells.numbers.subarray(0, length), nulls);
  }

  #convert(cells: Cells, length: number): Segment {
    const field = bare(this.#field);
    const values = cells.values(length).map((json) => convert(field, json));
    return segmentOfValues(field, values, 0, length, this.#rows);
  }

  finish(): [Field, Segment[]] {
    return [this.#field, this.#segments];
  }
}

/** The cells of a slab of dates. */
interface DateTexts {
  readonly text: TextVector;
  readonly nulls: Bitfield | undefined;
  readonly firstRow: number;
}

/** A `date` column. Slabs that need an order wait as text until a later cell settles it. */
export class DateColumn implements ColumnStore {
  readonly #field: Field;
  readonly #given: DateOrder | undefined;
  readonly #survey: DateSurvey;
  readonly #slabs: (Segment | DateTexts)[] = [];
  #rows = 0;

  constructor(field: Field, order: DateOrder | undefined) {
    this.#field = field;
    this.#given = order;
    this.#survey = new DateSurvey(order);
  }

  add(cells: Cells, length: number): void {
    const firstRow = this.#rows;
    const row = cells.sorts.subarray(0, length).findIndex((sort) => sort !== NULL && sort !== TEXT);
    if (row >= 0) this.#refuse(cells.values(length)[row], firstRow + row);
    const slab = { text: cells.texts(length), nulls: cells.nulls(length), firstRow };
    this.#slabs.push(this.#parse(slab, this.#given) ?? this.#surveyed(slab));
    this.#rows += length;
  }

  #surveyed(slab: DateTexts): Segment | DateTexts {
    const { text, nulls, firstRow } = slab;
    const { bytes, starts } = text;
    for (let row = 0; row < starts.length - 1; row++) {
      if (nulls && hasBit(nulls, row)) continue;
      if (!this.#survey.add(bytes, starts[row], starts[row + 1])) {
        this.#refuse(stringAt(text, row), firstRow + row);
      }
    }
    if (!this.#survey.isAmbiguous) return this.#parse(slab, this.#survey.order)!;
    return { ...slab, text: { ...text, bytes: bytes.slice() } };
  }

  /** Undefined unless every cell is a date in this order. */
  #parse({ text, nulls, firstRow }: DateTexts, order?: DateOrder): Segment | undefined {
    const field = bare(this.#field);
    const { bytes, starts } = text;
    const times = new Float64Array(starts.length - 1);
    for (let row = 0; row < times.length; row++) {
      if (!nulls || !hasBit(nulls, row)) {
        times[row] = timeAt(bytes, starts[row], starts[row + 1], order);
        if (Number.isNaN(times[row])) return undefined;
      } else if (!field.isNullable) {
        times[row] = field.toCell(null, firstRow + row) as number;
      }
    }
    return segmentOfNumbers(field, times, field.isNullable ? nulls : undefined);
  }

  #refuse(found: unknown, row: number): never {
    const order = this.#given ? `in the order ${this.#given}` : "in one order (see opts.dateOrder)";
    unexpected(
      "INVALID_VALUE",
      `a date, with day and month ${order}`,
      found,
      this.#field.name,
      row,
    );
  }

  finish(): [Field, Segment[]] {
    const { isAmbiguous, order } = this.#survey;
    if (isAmbiguous) fail("INVALID_VALUE", AMBIGUOUS_DATES, this.#field.name);
    const segments = this.#slabs.map((slab) => "text" in slab ? this.#parse(slab, order)! : slab);
    return [this.#field, segments];
  }
}
