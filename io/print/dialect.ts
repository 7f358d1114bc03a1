import type { Field } from "../../columns/schema/field.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Output } from "./output.ts";

export const QUOTE = 0x22;

/** How a text format spells cells. `putCell` defines it; the rest allows short cuts. */
export interface Dialect {
  /** What stands for null, in ASCII. */
  readonly nullText: string;
  /** Whether numbers, dates and 64-bit integers never need escaping. */
  readonly hasPlainDigits: boolean;
  /** Whether dates and 64-bit integers stand in quotes. */
  readonly quotesDigits: boolean;
  /** Writes any cell but null. `row` is for messages. */
  putCell(field: Field, cell: Cell, row: number, output: Output): void;
  /** Writes the string `bytes[start..end)` of a text vector, or leaves it to `putCell`. */
  tryText(bytes: Uint8Array, start: number, end: number, output: Output): boolean;
}

/** Whether half of a surrogate pair, which a text vector codes unlike UTF-8, starts at `at`. */
export function isSurrogateAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xed && bytes[at + 1] >= 0xa0;
}
