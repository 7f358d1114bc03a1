import { mayBeWorthCoding } from "../../columns/ingest/infer.ts";
import { numberStorage } from "../../columns/storage/numbers.ts";
import { allocateText, viewOf } from "../../columns/vectors/text.ts";
import { stringsOf, TextReader } from "../../columns/vectors/text_decode.ts";
import { textVector } from "../../columns/vectors/text_encode.ts";
import { textFromUTF8 } from "../../columns/vectors/text_utf8.ts";
import type { NumberVector, TextVector } from "../../columns/vectors/vector.ts";
import { writeNumbers } from "../../columns/vectors/widen.ts";
import {
  type Bitfield,
  createBitfield,
  hasBit,
  popcount,
  setBit,
} from "../../internal/bitfield.ts";
import { unsignedType } from "../../internal/lanes.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { listOf } from "../../internal/scalars.ts";
import { Interner } from "./interner.ts";
import type { Cells, CodedPart, ParsedPart, Part, TextPart } from "./parts.ts";
import { parseDates, spellDate } from "./quick_dates.ts";
import { parseNumbers, spellNumber } from "./quick_numbers.ts";
import { QUOTE, SPACE, textAt } from "./records.ts";

/** Distinct texts are held twice if they turn out not to repeat, so their size is limited too. */
const MAX_INTERNED_BYTES = 2 ** 26;
/** From this many bytes on, a call into the host copies faster than a loop. */
const LONG_CELL = 256;

const DOUBLES = numberStorage(Float64Array);
const values = new Float64Array(MAX_SLAB_ROWS);
const codes = new Uint32Array(MAX_SLAB_ROWS);

function copyText({ bytes, bounds, first, stride, length }: Cells): TextVector {
  const starts = new Uint32Array(length + 1);
  for (let row = 0, slot = first; row < length; row++, slot += stride) {
    starts[row + 1] = starts[row] + bounds[slot + 1] - bounds[slot];
  }
  const copy = allocateText(starts[length]);
  const source = viewOf(bytes);
  const target = viewOf(copy);
  for (let row = 0, slot = first, to = 0; row < length; row++, slot += stride) {
    let at = bounds[slot];
    const end = bounds[slot + 1];
    if (end - at >= LONG_CELL) {
      copy.set(bytes.subarray(at, end), to);
      to += end - at;
      continue;
    }
    for (; at + 4 <= end; at += 4, to += 4) target.setInt32(to, source.getInt32(at, true), true);
    while (at < end) copy[to++] = bytes[at++];
  }
  return textFromUTF8({ bytes: copy, starts });
}

/** `length` cells, of which `locate` gives the positions of the two bounds in `from`. */
function pickCells(
  bytes: Uint8Array,
  from: Int32Array | Uint32Array,
  length: number,
  locate: (row: number) => number | undefined,
): Cells {
  const bounds = new Int32Array(2 * length);
  for (let row = 0; row < length; row++) {
    const slot = locate(row);
    if (slot === undefined) continue;
    bounds[2 * row] = from[slot];
    bounds[2 * row + 1] = from[slot + 1];
  }
  return { bytes, bounds, first: 0, stride: 2, length };
}

/** For an empty cell. With a space after them, quotes only mark a row of nulls. */
const isEmptyString = (bytes: Uint8Array, end: number): boolean =>
  bytes[end] === QUOTE && bytes[end + 1] !== SPACE;

export const isNull = ({ nulls }: Part, row: number): boolean => !!nulls && hasBit(nulls, row);

export function numbersOf({ data, length }: ParsedPart): Float64Array {
  const numbers = new Float64Array(length);
  writeNumbers(data.vector() as NumberVector, numbers);
  return numbers;
}

/** A column whose type is not known yet, with a part for each slab. */
export class Draft {
  readonly parts: Part[] = [];
  /** Whether a cell is null by being empty. */
  hasEmpty = false;
  readonly #interner = new Interner();
  readonly #samples = new Set<string>();
  /** The schema calls for text: cells are not parsed, and `""` is not null. */
  readonly #isText: boolean;
  readonly #entries: string[] = [];
  #codedRows = 0;

  constructor(isText: boolean) {
    this.#isText = isText;
  }

  /** The distinct texts of the coded parts. */
  get entries(): readonly string[] {
    if (this.#entries.length < this.#interner.size) {
      const { bytes, starts } = this.#interner.entries;
      for (let code = this.#entries.length; code < this.#interner.size; code++) {
        this.#entries.push(textAt(bytes, starts[code], starts[code + 1]));
      }
    }
    return this.#entries;
  }

  get distinctCount(): number {
    return this.#interner.size;
  }

  add(cells: Cells): void {
    const part = (this.#isText ? undefined : this.#parse(cells)) ?? this.#keepText(cells);
    this.hasEmpty ||= part.form === "parsed" ? part.hasEmpty : part.nulls !== undefined;
    this.parts.push(part);
  }

  #parse(cells: Cells): ParsedPart | undefined {
    const parsed = parseNumbers(cells, values) ?? parseDates(cells, values);
    if (!parsed) return undefined;
    const { bytes, bounds, first, stride, length } = cells;
    const { spelling, nulls, oddRows, samples } = parsed;
    for (const sample of samples) this.#samples.add(sample);
    const oddCells = pickCells(bytes, bounds, oddRows.length, (i) => first + oddRows[i] * stride);
    const odd = oddRows.length > 0
      ? { rows: Uint16Array.from(oddRows), texts: this.#keepText(oddCells) }
      : undefined;
    const nullCount = nulls?.reduce((count, word) => count + popcount(word), 0) ?? 0;
    const data = DOUBLES.join([values.subarray(0, length)], nulls);
    const hasEmpty = nullCount > oddRows.length;
    return { form: "parsed", length, spelling, data, nulls, odd, hasEmpty };
  }

  #nullsOf({ bytes, bounds, first, stride, length }: Cells): Bitfield | undefined {
    let nulls: Bitfield | undefined;
    for (let row = 0, slot = first; row < length; row++, slot += stride) {
      const end = bounds[slot + 1];
      if (bounds[slot] < end || (this.#isText && isEmptyString(bytes, end))) continue;
      setBit(nulls ??= createBitfield(length), row);
    }
    return nulls;
  }

  #keepText(cells: Cells): TextPart {
    const { length } = cells;
    const nulls = this.#nullsOf(cells);
    const interner = this.#interner;
    const isVaried = !mayBeWorthCoding(interner.size, this.#codedRows);
    if (isVaried || interner.byteLength > MAX_INTERNED_BYTES) {
      return { form: "plain", length, nulls, vector: copyText(cells) };
    }
    interner.code(cells, codes, nulls);
    this.#codedRows += length;
    const narrow = new (unsignedType(Math.max(interner.size - 1, 0)))(codes.subarray(0, length));
    return { form: "coded", length, nulls, codes: narrow as CodedPart["codes"] };
  }

  /** Texts that stand for all the cells but the empty ones. Some may repeat. */
  *texts(): Generator<string> {
    yield* this.#samples;
    const distinct = textFromUTF8(this.#interner.entries);
    yield* eachString(distinct);
    for (const part of this.parts) {
      const texts = part.form === "parsed" ? part.odd?.texts : part;
      if (texts?.form === "plain") yield* eachString(texts.vector);
    }
  }

  /** The text of each cell of a part, or null. */
  textsOf(part: Part): (string | null)[] {
    if (part.form !== "parsed") {
      const strings = part.form === "plain" ? stringsOf(part.vector) : this.entries;
      return listOf(part.length, (row) => {
        if (isNull(part, row)) return null;
        return strings[part.form === "plain" ? row : part.codes[row]];
      });
    }
    const { spelling, odd } = part;
    const numbers = numbersOf(part);
    const texts = listOf(part.length, (row) => {
      if (isNull(part, row)) return null;
      return spelling.form === "dates"
        ? spellDate(numbers[row], spelling)
        : spellNumber(numbers[row], spelling, row);
    });
    if (odd) this.textsOf(odd.texts).forEach((text, i) => texts[odd.rows[i]] = text);
    return texts;
  }

  /** Turns the parts that were taken for numbers or dates back into their text. */
  respell(): void {
    this.parts.forEach((part, i) => {
      if (part.form !== "parsed") return;
      const { bytes, starts } = textVector(this.textsOf(part).map((text) => text ?? ""));
      this.parts[i] = this.#keepText(pickCells(bytes, starts, part.length, (row) => row));
    });
  }

  vectorOf(part: TextPart): TextVector {
    if (part.form === "plain") return part.vector;
    const { bytes, starts } = this.#interner.entries;
    const locate = (row: number) => isNull(part, row) ? undefined : part.codes[row];
    return copyText(pickCells(bytes, starts, part.length, locate));
  }
}

function* eachString(vector: TextVector): Generator<string> {
  const reader = new TextReader(vector);
  for (let i = 0; i + 1 < vector.starts.length; i++) yield reader.at(i);
}
