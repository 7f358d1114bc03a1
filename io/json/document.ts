// JSON that is no array: a snapshot, or else something to explain.
import { fail, show, TableError } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { Table } from "../../table/table.ts";
import { loadSnapshot } from "../file/snapshots.ts";
import type { ReadOpts } from "../options.ts";
import { firstToken, lineOf, type Path, strictJSON, syntaxProblem } from "./jsonc.ts";

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function describe(json: unknown): string {
  if (!isRecord(json)) return `the single value ${show(json)}`;
  const keys = Object.keys(json);
  if (keys.length === 0) return "an empty object";
  if (json.type === "Topology") return "TopoJSON";
  if (json.type === "FeatureCollection") return 'GeoJSON, with its rows under "features"';
  const holder = keys.find((key) => Array.isArray(json[key]) && isRecord(json[key][0]));
  if (holder !== undefined) return `an object with rows under ${show(holder)}`;
  const values = Object.values(json);
  if (values.every(Array.isArray)) return `an object of lists with the keys ${show(keys)}`;
  if (values.every(isRecord)) return `an object of objects with the keys ${show(keys)}`;
  return `an object with the keys ${show(keys)}`;
}

function refuse(found: string): never {
  fail("INVALID_SNAPSHOT", `expected an array of rows or a snapshot, found ${found}`);
}

function isSnapshot(json: unknown): json is Record<string, unknown> {
  if (!isRecord(json)) return false;
  return isRecord(json.columns) || ("schema" in json && ("length" in json || "version" in json));
}

function refuseSyntax(text: string): never {
  if (firstToken(text) === "") refuse("an empty file");
  const [firstLine] = text.trimStart().split(/[\r\n]/, 1);
  if (isRecord(parsed(firstLine))) refuse("an object on the first line; is the file .ndjson?");
  fail("INVALID_SNAPSHOT", `expected JSON: ${syntaxProblem(text)}`);
}

/** Where in a snapshot the cause of an error lies, as nearly as can be told. */
function pathOf({ column, row, cause }: TableError, snapshot: Record<string, unknown>): Path {
  if (column === undefined) return row === undefined ? [] : ["rows", row];
  if ("rows" in snapshot) return row === undefined ? ["schema", column] : ["rows", row, column];
  const isInSpec = cause instanceof TableError && cause.code === "INVALID_SCHEMA";
  return [isInSpec ? "schema" : "columns", column];
}

export function readDocument(text: string, opts: ReadOpts): Table {
  const json = parsed(text) ?? parsed(strictJSON(text));
  if (json === undefined) refuseSyntax(text);
  if (!isSnapshot(json)) refuse(describe(json));
  return loadSnapshot(opts, (opts) => {
    try {
      return Table.load(json, opts);
    } catch (error) {
      const line = error instanceof TableError && lineOf(text, pathOf(error, json));
      if (line) error.message += ` (line ${line})`;
      throw error;
    }
  });
}
