// Rows as JSON objects: in one array, or one to a line.
import { inferSpec, namesIn } from "../../columns/ingest/infer.ts";
import { checkRow } from "../../columns/ingest/rows.ts";
import { valueFromJSON } from "../../columns/schema/wire.ts";
import { property } from "../../internal/shapes.ts";
import type { Table } from "../../table/table.ts";
import { TableBuilder } from "../builder.ts";
import { plain } from "../foreign.ts";
import { guarded } from "../guard.ts";
import { parseExactly, withoutRounding } from "../integers.ts";
import type { ReadOpts } from "../options.ts";

function tableOfRows(parsed: readonly unknown[], opts: ReadOpts): Table {
  const builder = new TableBuilder(opts);
  const rows = parsed.map(checkRow);
  const names = namesIn(rows, builder.budget);
  builder.setChunks([rows.length]);
  for (const name of names) {
    const found = rows.map((row) => property(row, name) ?? null);
    // A long integer that no 64-bit column can take keeps its digits as text.
    const values = (withoutRounding(found) ?? found.map(plain))
      .map((value) => typeof value === "object" ? plain(value) : value);
    const field = builder.specified(name);
    if (field) builder.add(field, [values.map((json) => valueFromJSON(field, json))]);
    else builder.add([name, inferSpec(values)], [values]);
  }
  return builder.finish();
}

export function readRowArray(text: string, opts: ReadOpts): Table {
  return tableOfRows(guarded("JSON", () => parseExactly(text)) as unknown[], opts);
}

export function readRowLines(text: string, opts: ReadOpts): Table {
  const rows = text.split(/\r\n?|\n/).flatMap((line, i) => {
    return line.trim() === "" ? [] : [guarded(`JSON in line ${i + 1}`, () => parseExactly(line))];
  });
  return tableOfRows(rows, opts);
}
