// Compares a result with DuckDB's without reading every value: by its length, a few hundred whole
// rows, and a sum of each column of numbers in which a row's weight depends on its position.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { duck, rowsOf } from "./duck.js";

const SAMPLES = 300;
const WEIGHTS = 1009;
/** Sums of floats differ with the order of adding. */
const TOLERANCE = 1e-9;

/** A table, a `Map` or one value, as `{ length, rowAt(i), columnAt(k) }`. */
export function viewOf(result) {
  if (result?.schema) {
    const columns = Object.keys(result.schema).map((name) => result.columns[name]);
    return {
      length: result.length,
      rowAt: (i) => columns.map((column) => column.getRow(i)),
      columnAt: (k) => columns[k].toArray(),
    };
  }
  const columns = result instanceof Map ? [[...result.keys()], [...result.values()]] : [[result]];
  return {
    length: columns[0].length,
    rowAt: (i) => columns.map((column) => column[i]),
    columnAt: (k) => columns[k],
  };
}

function weightedSum(values) {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (i % WEIGHTS + 1) * Math.abs(values[i] || 0);
  return sum;
}

const isUndefined = (statistic) => statistic === null || Number.isNaN(statistic);

function expectSame(found, expected, where, margin, isExact = Number.isSafeInteger(found)) {
  const message = `${where}: found ${found}, and DuckDB ${expected}`;
  if (margin > 0 && isUndefined(found)) ok(isUndefined(expected), message);
  else if (typeof found === "number" && expected !== null) {
    const allowed = isExact && margin === 0 ? 0 : margin + TOLERANCE * Math.abs(found);
    ok(Math.abs(found - Number(expected)) <= allowed, message);
  } else deepStrictEqual(found, expected, message);
}

/** Keeps the rows of `sql` for `expectStored`, and gives their number. */
export async function storeExpected(sql) {
  await duck.run(`create or replace table result as ${sql}`);
  const [[count]] = await rowsOf("select count(*) from result");
  return Number(count);
}

/**
 * Throws unless a view has the `count` stored rows, in their order. A `margin` is for statistics:
 * they may be that far off, and one that is undefined may be null or NaN.
 */
export async function expectStored(who, { length, rowAt, columnAt }, count, margin = 0) {
  strictEqual(length, count, `${who} found ${length} rows, and DuckDB ${count}`);

  const step = Math.ceil(length / SAMPLES) || 1;
  const sample = await duck.runAndReadAll(`select rowid, * from result where rowid % ${step} = 0`);
  const names = sample.columnNames().slice(1);
  const numeric = new Set();
  for (const [position, ...expected] of sample.getRowsJS()) {
    const found = rowAt(Number(position));
    strictEqual(found.length, expected.length, "the number of columns differs");
    for (const [k, value] of found.entries()) {
      expectSame(value, expected[k], `${who}, row ${position} of ${names[k]}`, margin);
      if (typeof value === "number" && step > 1) numeric.add(k);
    }
  }
  for (const k of numeric) {
    const [[sum]] = await rowsOf(
      `select sum((rowid % ${WEIGHTS} + 1) * abs(nullif("${
        names[k]
      }"::double, 'nan'))) from result`,
    );
    const values = columnAt(k);
    const found = weightedSum(values);
    const isExact = Number.isSafeInteger(found) && values.every((value) => value % 1 === 0);
    expectSame(found, sum, `${who}, the weighted sum of ${names[k]}`, margin, isExact);
  }
}
