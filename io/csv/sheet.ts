// From records to columns that have no types yet.
import type { Field } from "../../columns/schema/field.ts";
import { fail, show } from "../../internal/errors.ts";
import { tuning } from "../../internal/limits.ts";
import type { TableBuilder } from "../builder.ts";
import { Draft } from "./draft.ts";
import type { Layout } from "./layout.ts";
import { RowLines } from "./lines.ts";
import { type CSVReadOpts, hasHeader } from "./options.ts";
import { bytesOfText, isBlank, occursAt, RecordScanner, SPACE } from "./records.ts";
import { emptyMatching, trim, unescapeFormulas, withoutEscape } from "./tidy.ts";

/** Rows are parsed a slab at a time, or fewer if they have more cells or bytes than this. */
const MAX_BATCH_CELLS = 2 ** 22;
const MAX_BATCH_BYTES = 2 ** 25;

export interface Column {
  readonly name: string;
  /** The header's cell, if the file has a header. */
  readonly title: string | undefined;
  /** As the schema has it, if it does. */
  readonly field: Field | undefined;
  /** Undefined if the column is not wanted. */
  readonly draft: Draft | undefined;
}

const isTextual = (field: Field | undefined): boolean =>
  field !== undefined && field.isSingle && ["str", "bytes"].includes(field.kind.name);

export class Sheet {
  readonly scanner: RecordScanner;
  columns: readonly Column[] = [];
  rows = 0;
  /** For errors about values, which only a schema can cause. */
  readonly lines: RowLines | undefined;
  readonly #layout: Layout;
  readonly #opts: CSVReadOpts;
  readonly #builder: TableBuilder;
  readonly #comment: Uint8Array | undefined;
  readonly #nullValues: readonly Uint8Array[];
  /** The header as it is written, to notice it again. */
  #header: readonly string[] = [];
  #firstName: Uint8Array | undefined;
  /** In a file of one column, an empty line is a null. */
  #keepsEmptyLines = false;
  #batchRows = 0;
  #batchStart = 0;

  constructor(layout: Layout, opts: CSVReadOpts, builder: TableBuilder) {
    this.scanner = new RecordScanner(layout);
    this.scanner.position = layout.start;
    this.scanner.line = layout.line;
    this.lines = opts.schema && new RowLines();
    this.#layout = layout;
    this.#opts = opts;
    this.#builder = builder;
    this.#comment = opts.comment === undefined ? undefined : bytesOfText(opts.comment);
    this.#nullValues = (opts.nullValues ?? []).map(bytesOfText);
    if (typeof opts.header === "object") this.#name(opts.header);
  }

  get isFull(): boolean {
    return this.columns.length > 0 && this.rows >= this.#builder.limit;
  }

  /** Where the bytes begin that are still needed: those of rows that are not yet parsed. */
  get firstNeeded(): number {
    return this.#batchRows > 0 ? this.#batchStart : this.scanner.position;
  }

  /** Follows the bytes, which have moved towards the start. */
  shift(distance: number): void {
    const { scanner } = this;
    const { bounds, used } = scanner;
    for (let slot = 0; slot < used; slot++) bounds[slot] -= distance;
    scanner.position -= distance;
    this.#batchStart -= distance;
  }

  /** Takes all the whole records that the scanner has. */
  readRecords(): void {
    const { scanner } = this;
    const comment = this.#comment;
    while (!this.isFull) {
      const { position, line } = scanner;
      if (comment && occursAt(scanner.bytes, position, comment)) {
        if (scanner.skipLine()) continue;
        return;
      }
      const count = scanner.next();
      if (count === 0) return;
      if (scanner.fault) {
        const next = `the next ${show(this.#layout.delimiter)} or line end`;
        refuse(line, `expected a closing quote before ${next}`, { code: scanner.fault });
      }
      if (this.columns.length === 0 && !this.#begin(count)) continue;
      if (this.#isEmptyRow(count)) continue;
      if (count !== this.columns.length) this.#fit(count, line);
      if (this.#repeatsHeader()) {
        refuse(line, `the header of line ${this.#layout.line} is repeated`);
      }
      if (this.#batchRows++ === 0) this.#batchStart = position;
      this.lines?.note(this.rows, line);
      this.rows++;
      scanner.used += 2 * this.columns.length;
      const isBatchFull = this.#batchRows === tuning.slabRows ||
        scanner.used >= 2 * MAX_BATCH_CELLS || position - this.#batchStart >= MAX_BATCH_BYTES;
      if (isBatchFull) this.flush();
    }
  }

  /** Hands the waiting rows to their columns. */
  flush(): void {
    const length = this.#batchRows;
    if (length === 0) return;
    const { bytes, bounds } = this.scanner;
    const stride = 2 * this.columns.length;
    const wanted = this.columns.filter(({ draft }) => draft).length;
    this.#builder.budget.spend(length * Math.max(wanted, 1));
    this.#builder.setChunks([length]);
    this.columns.forEach(({ draft }, i) => {
      if (!draft) return;
      const cells = { bytes, bounds, first: 2 * i, stride, length };
      if (this.#layout.isPadded) trim(cells);
      for (const text of this.#nullValues) emptyMatching(cells, text);
      if (this.#opts.unescapeFormulas) unescapeFormulas(cells);
      draft.add(cells);
    });
    this.#batchRows = this.scanner.used = 0;
  }

  /** Learns the columns from the first record, and says whether that is a row. */
  #begin(count: number): boolean {
    const { scanner } = this;
    const cells = scanner.texts(count);
    if (!hasHeader(this.#opts)) {
      if (isBlank(cells) && !scanner.hasQuotes) return false;
      this.#name(cells.map((_, i) => `column${i + 1}`));
      return !this.isFull;
    }
    const { isPadded, surplus } = this.#layout;
    this.#header = cells;
    if (count > 1 && surplus !== "rowName") this.#firstName = bytesOfText(cells[0]);
    let titles = cells.map((cell, i) =>
      (isPadded ? scanner.isQuoted(i) : scanner.hasQuotes) ? cell : cell.trim()
    );
    if (this.#opts.unescapeFormulas) titles = titles.map(withoutEscape);
    this.#name(surplus === "rowName" ? ["", ...titles] : titles);
    return false;
  }

  #name(titles: readonly string[]): void {
    const builder = this.#builder;
    this.columns = builder.nameColumns(titles).map((name, i) => {
      const title = hasHeader(this.#opts) ? titles[i] : undefined;
      const field = builder.specified(name);
      // What a blank name becomes depends on which such columns have values.
      const isWanted = builder.wants(name) || title === "";
      return { name, title, field, draft: isWanted ? new Draft(isTextual(field)) : undefined };
    });
    this.#keepsEmptyLines = titles.length === 1 && (this.columns[0].field?.isNullable ?? true);
  }

  #isEmptyRow(count: number): boolean {
    const { scanner } = this;
    const { bytes, bounds, used } = scanner;
    if (scanner.hasQuotes) return false;
    const end = used + 2 * count;
    for (let slot = used; slot < end; slot += 2) {
      const byte = bytes[bounds[slot]];
      if (bounds[slot] < bounds[slot + 1] && byte > SPACE && byte < 0x80) return false;
    }
    const isEmptyLine = count === 1 && bounds[used] === bounds[used + 1];
    return isEmptyLine ? !this.#keepsEmptyLines : isBlank(scanner.texts(count));
  }

  /** Gives a row of another width that of the header, or refuses it. */
  #fit(count: number, line: number): void {
    const { scanner } = this;
    const width = this.columns.length;
    const pads = this.#opts.ragged === "pad";
    if (count > width) {
      const mayDrop = pads || (this.#layout.surplus === "emptyCell" && count === width + 1);
      let cell = width;
      while (mayDrop && cell < count && this.#isBlankCell(cell)) cell++;
      if (cell === count) return;
    } else if (pads || (count === width - 1 && this.columns[count].title === "")) {
      const end = scanner.used + 2 * width;
      scanner.reserve(end).fill(scanner.position - 1, scanner.used + 2 * count, end);
      return;
    }
    const model = typeof this.#opts.header === "object"
      ? "opts.header"
      : `${hasHeader(this.#opts) ? "the header of " : ""}line ${this.#layout.line}`;
    const advice =
      "if the header or the delimiter is another, set opts.skipLines or opts.delimiter";
    const padding = count < width ? '; opts.ragged: "pad" fills short rows with nulls' : "";
    refuse(line, `expected ${width} cells, as in ${model}, found ${count}; ${advice}${padding}`);
  }

  #isBlankCell(cell: number): boolean {
    const { bounds, used } = this.scanner;
    const slot = used + 2 * cell;
    return bounds[slot] === bounds[slot + 1] || this.scanner.textOf(cell).trim() === "";
  }

  #repeatsHeader(): boolean {
    const { scanner } = this;
    const { bytes, bounds, used } = scanner;
    const name = this.#firstName;
    return name !== undefined && bounds[used + 1] - bounds[used] === name.length &&
      occursAt(bytes, bounds[used], name) &&
      this.#header.every((cell, i) => cell === scanner.textOf(i));
  }
}

export function refuse(line: number, problem: string, cause?: object): never {
  fail("INVALID_INPUT", `line ${line}: ${problem}`, undefined, undefined, cause);
}
