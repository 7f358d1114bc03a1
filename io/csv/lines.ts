import { lastIndexWhere } from "../../internal/scalars.ts";

/** The line of each row, kept only where it is not the one after the last row's. */
export class RowLines {
  readonly #rows: number[] = [];
  readonly #lines: number[] = [];
  #offset = NaN;

  /** Rows must come in order. */
  note(row: number, line: number): void {
    if (line - row === this.#offset) return;
    this.#offset = line - row;
    this.#rows.push(row);
    this.#lines.push(line);
  }

  lineOf(row: number): number {
    const i = lastIndexWhere(this.#rows, (noted) => noted <= row);
    return this.#lines[i] + row - this.#rows[i];
  }
}
