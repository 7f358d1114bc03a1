// The data, and each contender's best set-up of it.
import { DuckDBInstance } from "@duckdb/node-api";
import * as arquero from "arquero";
import { FLAG_DICT, FLAG_RLE, Table } from "../mod.ts";
import { readTable } from "../io/file.ts";

export const ROWS = 1_000_000;

export const schemaWith = ({ id = 0, delay = 0, airports = 0 } = {}) => ({
  id: { type: "u32", flags: id },
  time: { type: "u32", flags: FLAG_RLE },
  delay: { type: "i16", flags: delay },
  distance: { type: "u16" },
  origin: { type: "str", flags: FLAG_DICT | airports },
  destination: { type: "str", flags: FLAG_DICT | airports },
});

async function readRows() {
  const { delay, distance } = schemaWith();
  const path = new URL("../node_modules/vega-datasets/data/flights-3m.parquet", import.meta.url);
  const all = await readTable(path, { schema: { delay, distance } });
  return Array.from(all.getRows(0, ROWS), ({ date, delay, distance, origin, destination }, id) => {
    return { id, time: date / 1000 | 0, delay, distance, origin, destination };
  });
}

export const rows = await readRows();

export function filled(table, source = rows) {
  table.addRows(source);
  return table;
}

export const flights = (flags) => filled(new Table(schemaWith(flags)));

/** `millions` million rows: the same flights again and again, with ids that go on. */
export function manyFlights(millions, flags, columns = flights().query().toColumns()) {
  const table = new Table(schemaWith(flags));
  for (let i = 0; i < millions; i++) {
    table.addBatch({
      ...columns,
      id: columns.id.map((id) => id + i * ROWS),
    });
  }
  return table;
}

export const arqueroFlights = () => arquero.from(rows);

/** In memory, with enums and all cores. Returns a function that prepares a statement. */
export async function duckFlights() {
  const connection = await (await DuckDBInstance.create(":memory:")).connect();
  await connection.run(
    "create table raw (id uinteger, time uinteger, delay smallint, distance usmallint, origin text, destination text)",
  );
  const appender = await connection.createAppender("raw");
  for (const row of rows) {
    appender.appendUInteger(row.id);
    appender.appendUInteger(row.time);
    appender.appendSmallInt(row.delay);
    appender.appendUSmallInt(row.distance);
    appender.appendVarchar(row.origin);
    appender.appendVarchar(row.destination);
    appender.endRow();
  }
  appender.closeSync();
  await connection.run(
    `create type airport as enum (select origin from raw union select destination from raw order by 1);
    create table flights as select * replace (origin::airport as origin, destination::airport as destination) from raw;
    drop table raw`,
  );
  return async (sql) => {
    const statement = await connection.prepare(sql);
    return (...values) => {
      values.forEach((value, i) =>
        statement[typeof value === "string" ? "bindVarchar" : "bindSmallInt"](i + 1, value)
      );
      return statement.runAndReadAll();
    };
  };
}

/** A DuckDB contender whose answer is one number. */
export const duckNumber = (run) => ({ run, answer: (reader) => Number(reader.getRows()[0][0]) });

// The queries that several suites share. `i` is the repetition, which varies the operands.

export const lateFrom = (i) => 60 + i % 16;
export const farFrom = (i) => 1000 + i % 16;
const HUBS = ["ORD", "ATL", "DFW", "LAX", "PHX", "STL", "DTW", "MSP", "LAS", "DEN", "BOS"];
export const hubs = (i, count) =>
  Array.from({ length: count }, (_, k) => HUBS[(i + k) % HUBS.length]);

export const range = (table) => (i) =>
  table.query().where({ delay: { gte: lateFrom(i), lt: 180 } }).count();
export const bitmap = (table) => (i) =>
  table.query().where("origin", hubs(i, 3)).where("destination", hubs(i + 3, 2)).count();
export const sum = (table) => (i) =>
  table.query().where({ distance: { gte: farFrom(i) } }).sum("delay");
export const group = (table) => (i) =>
  table.query().where({ id: { gte: i % 16 } }).groupBy("origin").aggregate({
    mean: ["avg", "delay"],
  });
export const top = (table) => (i) =>
  table.query().sortBy(["delay", false]).limit(10 + i % 2).toArray();
export const narrow = (table) => (i) =>
  table.query().where({
    delay: { gte: lateFrom(i), lt: 180 },
    distance: { gte: 500, lt: 2000 },
    origin: { startsWith: "S" },
  }).toArray();

/** A position that jumps around in `length` rows. */
export const scattered = (i, length = ROWS) => (Math.imul(i + 1, 0x9e3779b1) >>> 0) % length;
