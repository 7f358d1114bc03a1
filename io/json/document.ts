// JSON that is no array: a snapshot, or else something to explain.
import { fail, show } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { Table } from "../../table/table.ts";
import { loadSnapshot } from "../file/snapshots.ts";
import type { ReadOpts } from "../options.ts";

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

export function readDocument(text: string, opts: ReadOpts): Table {
  const json = parsed(text);
  if (json === undefined) {
    if (text.trim() === "") refuse("an empty file");
    const [firstLine] = text.trimStart().split(/[\r\n]/, 1);
    if (isRecord(parsed(firstLine))) refuse("an object on the first line; is the file .ndjson?");
  } else if (
    !isRecord(json) || !(isRecord(json.columns) || ("schema" in json && "length" in json))
  ) {
    refuse(describe(json));
  }
  // Text that does not parse gets the snapshot reader's account of why.
  return loadSnapshot(opts, (opts) => Table.load(isRecord(json) ? json : text, opts));
}
