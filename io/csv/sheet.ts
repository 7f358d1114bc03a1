import { fail, show } from "../../internal/errors.ts";
import type { CellBudget } from "../../internal/limits.ts";
import type { Layout } from "./layout.ts";
import { RawColumn } from "./raw_column.ts";
import { forEachRecord, isBlank, lineAt } from "./records.ts";

/** A CSV text cut into columns, with no types yet. */
export interface Sheet {
  readonly names: readonly string[];
  readonly columns: readonly RawColumn[];
  /** Where each row begins in the text. */
  readonly starts: Uint32Array;
}

/** After a space, the parser takes a quote for text. */
function unpadded(cell: string): string {
  const [, quoted] = /^\s+"((?:[^"]|"")*)"\s*$/.exec(cell) ?? [];
  return quoted?.replaceAll('""', '"') ?? cell.trim();
}

export function readSheet({ text, delimiter, start: from }: Layout, budget: CellBudget): Sheet {
  const refuse = (position: number, problem: string, cause?: object): never =>
    fail(
      "INVALID_INPUT",
      `line ${lineAt(text, position)}: ${problem}`,
      undefined,
      undefined,
      cause,
    );
  const isQuoted = (start: number, end: number) => text.slice(start, end).includes('"');
  let header: string[] | undefined;
  let names: string[] = [];
  let columns: RawColumn[] = [];
  let isPadded = false;
  let starts = new Uint32Array();

  forEachRecord(text, from, delimiter, (cells, start, end, error) => {
    if (error) {
      refuse(
        start,
        `expected a closing quote before the next ${show(delimiter)} or line end`,
        error,
      );
    }
    if (!header) {
      header = cells;
      // A row takes a line, and a character for each cell.
      const capacity = Math.ceil(
        Math.min(lineAt(text, Infinity), text.length / cells.length, budget.limit),
      );
      columns = cells.map(() => new RawColumn(capacity));
      starts = new Uint32Array(capacity);
      names = isQuoted(start, end) ? cells : cells.map((name) => name.trim());
      // People type a space after each comma.
      isPadded = names !== cells && cells.length > 1 &&
        cells.slice(1).every((name) => name.startsWith(" "));
      return;
    }
    // Quotes mark a row of nulls, which is not an empty row.
    if (!(cells[0].charCodeAt(0) > 32) && isBlank(cells) && !isQuoted(start, end)) return;
    if (cells.length !== header.length) {
      const expected = `${header.length} cells, as in the header of line ${lineAt(text, from)}`;
      const advice =
        "if the header or the delimiter is another, set opts.skipLines or opts.delimiter";
      refuse(start, `expected ${expected}, found ${cells.length}; ${advice}`);
    }
    if (
      cells.length > 1 && cells[0] === header[0] && cells.every((cell, i) => cell === header![i])
    ) {
      refuse(start, `the header of line ${lineAt(text, from)} is repeated`);
    }
    budget.spend(cells.length);
    starts[columns[0].length] = start;
    for (let i = 0; i < cells.length; i++) {
      columns[i].push(isPadded ? unpadded(cells[i]) : cells[i]);
    }
  });

  // Spreadsheets pad their lines with columns that have no name and no values.
  const kept = [...names.keys()].filter((i) =>
    names[i] !== "" || columns[i].samples.some((cell) => cell !== null)
  );
  const seen = new Set<string>();
  for (const i of kept) {
    if (seen.size === seen.add(names[i]).size) {
      refuse(
        from,
        `the header has the name ${show(names[i])} twice; if it is a title, set opts.skipLines`,
      );
    }
  }
  return {
    names: kept.map((i) => names[i]),
    columns: kept.map((i) => columns[i]),
    starts: starts.subarray(0, columns[0].length),
  };
}
