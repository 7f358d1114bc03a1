import { mapColumn } from "../../columns/read/extract.ts";
import { bare } from "../../columns/schema/field.ts";
import { specToJSON } from "../../columns/schema/wire.ts";
import { stateOf } from "../../table/state/access.ts";
import type { LoadOpts } from "../../table/options.ts";
import type { Table } from "../../table/table.ts";
import { TableBuilder } from "../builder.ts";
import type { ReadOpts } from "../options.ts";

/** A JSON snapshot with a line for each spec and each column, so that it diffs well. */
export function snapshotToText(table: Table): string {
  const { schema, columns, length } = table.toJSON();
  const lines = (record: object) =>
    Object.entries(record)
      .map(([name, value]) => `\n    ${JSON.stringify(name)}: ${JSON.stringify(value)}`).join(",");
  return `{\n  "schema": {${lines(schema)}\n  },\n  "columns": {${
    lines(columns)
  }\n  },\n  "length": ${length}\n}\n`;
}

/** Loads a snapshot, and builds it anew if `opts` asks for other specs, columns or rows. */
export function loadSnapshot(opts: ReadOpts, load: (opts: LoadOpts) => Table): Table {
  const builder = new TableBuilder(opts);
  const { maxCells, schema, columns, limit } = opts;
  if (schema === undefined && columns === undefined && limit === undefined) {
    return load({ ...builder.tableOpts, ...maxCells !== undefined && { maxCells } });
  }
  const frame = stateOf(load({ maxCells })).currentFrame();
  const { fields } = frame.header;
  builder.saved = new Map(fields.map((field) => [field.name, specToJSON(field)]));
  builder.setChunks([frame.length]);
  fields.forEach((field, column) => {
    if (!builder.wants(field.name)) return;
    builder.add(builder.specified(field.name)!, [mapColumn(frame, column, bare(field).read)]);
  });
  return builder.finish();
}
