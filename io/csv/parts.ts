// The forms in which a column's cells wait for its type. Each is about as small as the block that
// it is likely to become, and each can give back the exact text of every cell.
import type { Encoding } from "../../columns/encodings/encoding.ts";
import type { TextVector } from "../../columns/vectors/vector.ts";
import type { Bitfield } from "../../internal/bitfield.ts";
import type { DecimalMark } from "./numbers.ts";

/** Cell `i` is the UTF-8 from `bounds[first + i * stride]` to the next bound. */
export interface Cells {
  readonly bytes: Uint8Array;
  readonly bounds: Int32Array;
  readonly first: number;
  readonly stride: number;
  readonly length: number;
}

interface Rows {
  readonly length: number;
  readonly nulls: Bitfield | undefined;
}

/** Positions among the column's distinct texts. */
export interface CodedPart extends Rows {
  readonly form: "coded";
  readonly codes: Uint8Array | Uint16Array | Uint32Array;
}

export interface PlainPart extends Rows {
  readonly form: "plain";
  readonly vector: TextVector;
}

export type TextPart = CodedPart | PlainPart;

/** How the numbers of a part were written. */
export interface NumberSpelling {
  readonly form: "numbers";
  readonly mark: DecimalMark;
  /** The digits after the mark, for all rows or for each. */
  readonly decimals: number | Uint8Array;
}

export interface DateSpelling {
  readonly form: "dates";
  /** One of the dates. The others differ from it only in their digits. */
  readonly model: string;
}

/** What a quick parser made of some cells. The odd ones, which it left, count as null. */
export interface Parsed {
  readonly spelling: NumberSpelling | DateSpelling;
  readonly nulls: Bitfield | undefined;
  readonly oddRows: readonly number[];
  /** Texts that show all that the parsed cells do of the column's type. */
  readonly samples: readonly string[];
}

export interface ParsedPart extends Rows {
  readonly form: "parsed";
  readonly spelling: NumberSpelling | DateSpelling;
  readonly data: Encoding;
  readonly odd: { readonly rows: Uint16Array; readonly texts: TextPart } | undefined;
  readonly hasEmpty: boolean;
}

export type Part = TextPart | ParsedPart;

const ODD_ALLOWANCE = 32;

/** Whether a quick parser should give up, having left `odd` of the first `seen` cells. */
export const areTooOdd = (odd: number, seen: number): boolean => 2 * odd > seen + ODD_ALLOWANCE;
