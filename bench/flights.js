// The flights, and each contender's best set-up of them.
import { fileURLToPath } from "node:url";
import * as arquero from "arquero";
import { duck, fileOf, literal, loadTable } from "./duck.js";
import { scaled } from "./harness.js";
import { FLAG_DICT, FLAG_RLE, readTable, Table } from "./library.js";

export const ROWS = scaled(1_000_000);

const SOURCE = new URL("../node_modules/vega-datasets/data/flights-3m.parquet", import.meta.url);
const firstFlights = (count) => `from ${literal(fileURLToPath(SOURCE))} limit ${count}`;
export const FIRST_FLIGHTS = firstFlights(ROWS);
export const ALL_FLIGHTS = firstFlights(3 * ROWS);

/** With an id, and with time as a number, since column-store has no dates. */
const NUMBERED = `select (row_number() over () - 1)::uinteger as id, epoch(date)::uinteger as time,
  delay::smallint as delay, distance::usmallint as distance, origin, destination
  from (${FIRST_FLIGHTS})`;

/** For rows that are about a flag, or that fill an empty table. */
export const schemaWith = ({ id = 0, delay = 0, airports = 0 } = {}) => ({
  id: { type: "u32", flags: id },
  time: { type: "u32", flags: FLAG_RLE },
  delay: { type: "i16", flags: delay },
  distance: { type: "u16" },
  origin: { type: "str", flags: FLAG_DICT | airports },
  destination: { type: "str", flags: FLAG_DICT | airports },
});

export const csvPath = await fileOf(NUMBERED, "csv");

/** As a user gets them: from CSV, with no schema. */
export const readFlights = () => readTable(csvPath);

const parquetPath = await fileOf(NUMBERED);

export const rows = Array.from(
  await readTable(parquetPath),
  ({ id, time, delay, distance, origin, destination }) => {
    return { id, time, delay, distance, origin, destination };
  },
);

export function filled(table, source = rows) {
  table.addRows(source);
  return table;
}

export const typedFlights = (flags) => filled(new Table(schemaWith(flags)));

/** `millions` million rows: the same flights again and again, with ids that go on. */
export function manyFlights(millions, flags, columns = typedFlights().query().toColumns()) {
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

/** With narrow types and enums. Returns a function that prepares a statement. */
export async function duckFlights() {
  await loadTable("flights", parquetPath, { airport: ["origin", "destination"] });
  return async (sql) => {
    const statement = await duck.prepare(sql);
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
  table.query().where({ distance: { gte: i % 16 } }).groupBy("origin").aggregate({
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
