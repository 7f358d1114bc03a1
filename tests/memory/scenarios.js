// Each scenario passes far more data through a table than it leaves there, and returns the table.
import { FLAG_DICT, FLAG_KEY, Table } from "@colonnade/table";
import { readTable } from "@colonnade/table/file";
import { fromCSV } from "@colonnade/table/csv";
import { range } from "../support.js";
import { Churn } from "./churn.js";
import { text } from "./columns.js";

const steps = Churn.prototype;

/** Over 10 MB, which is well above what the test allows for noise. */
const WIDE_ROWS = 80_000;

function wideTable(rows, idFlags) {
  const table = new Table({
    id: { type: "u32", flags: idFlags },
    vector: { type: "f64vec", cardinality: [16, 16] },
  });
  table.addBatch({
    id: Uint32Array.from({ length: rows }, (_, n) => n),
    vector: new Float64Array(16 * rows).map((_, n) => n),
  });
  return table;
}

function afterRounds(spec, rounds, endRound) {
  let table = new Table({ word: spec });
  for (let round = 0; round < rounds; round++) {
    table.addBatch({ word: range(5000, (n) => text(round * 5000 + n)) });
    table = endRound(table) ?? table;
  }
  return table;
}

const DICTIONARY = { type: "str", flags: FLAG_DICT };

export const AT_REST = "a table at rest";

export function warmUp() {
  new Churn(0).run(10, [steps.writeRows, steps.writeColumns, steps.rollBack, steps.query]);
}

export const SCENARIOS = {
  [AT_REST]() {
    const table = new Table({ n: { type: "f64vec", cardinality: [100, 100] }, s: { type: "str" } });
    table.addRows(range(5000, (n) => ({ n: range(100), s: text(n, 800) })));
    return table;
  },

  "every write": () =>
    new Churn(1).run(16, [steps.writeRows, steps.writeColumns, steps.rollBack, steps.query]),
  "changes of schema": () => new Churn(2).run(16, [steps.changeSchema, steps.query]),
  "copies of copies": () => new Churn(3).run(16, [steps.copy, steps.writeRows, steps.query]),
  "snapshots of snapshots": () => new Churn(4).run(8, [steps.reload, steps.writeRows]),
  "watches and named filters": () =>
    new Churn(5).run(16, [steps.watch, steps.filter, steps.writeRows, steps.rollBack]),

  "a dictionary that is cleared again and again": () =>
    afterRounds(DICTIONARY, 25, (table) => table.clear()),
  "a dictionary whose rows are deleted again and again": () =>
    afterRounds(DICTIONARY, 25, (table) => void table.query().rowRange(1).delete()),
  "a dictionary that passes from slice to slice": () =>
    afterRounds(DICTIONARY, 25, (table) => table.slice(table.length - 10)),

  "a key index after rows are spliced out, a third at a time"() {
    const table = wideTable(WIDE_ROWS, FLAG_KEY);
    while (table.length > 2000) table.splice(0, Math.floor(table.length / 3));
    return table;
  },
  "a key index after rows are deleted, a fifth at a time"() {
    const table = wideTable(WIDE_ROWS, FLAG_KEY);
    while (table.length > 2000) table.query().rowRange(0, Math.floor(table.length / 5)).delete();
    return table;
  },
  "a key index after most rows are deleted at once"() {
    const table = wideTable(WIDE_ROWS, FLAG_KEY);
    table.query().where({ id: { gte: 1000 } }).delete();
    return table;
  },
  "a key index after clear"() {
    const table = wideTable(WIDE_ROWS, FLAG_KEY);
    table.clear();
    return table;
  },
  "a key index after another column is dropped"() {
    const table = wideTable(WIDE_ROWS, FLAG_KEY);
    table.removeColumn("vector");
    return table;
  },
  "a key index after a rollback"() {
    const table = wideTable(1000, FLAG_KEY);
    try {
      table.transaction(() => {
        table.addRows(wideTable(50_000, 0).getRows(1000));
        throw new Error("undone");
      });
    } catch { /* as meant */ }
    return table;
  },
  "a few rows left in each slab"() {
    const table = wideTable(WIDE_ROWS, 0);
    table.query().matchColumn("id", (id) => id % 100 !== 0).delete();
    return table;
  },
  "a few rows taken from each slab": () =>
    wideTable(WIDE_ROWS, 0).query().matchColumn("id", (id) => id % 100 === 0).toTable(),
  "a few rows of a CSV file"() {
    const csv = `word\n${range(25_000, (n) => text(n, 400)).join("\n")}`;
    return fromCSV(csv).query().limit(10).toTable();
  },
  "a CSV file of repeated, quoted words"() {
    return fromCSV(`word\n${range(25_000, (n) => `"${text(n % 10, 400)}"`).join("\n")}`);
  },

  "many schemas"() {
    let table;
    for (let n = 0; n < 2000; n++) {
      table = Table.from([{ [text(n, 200)]: n }]);
      table.query().matchRow(Boolean).toArray();
    }
    return table;
  },
  async "calls on many files"() {
    await Promise.allSettled(range(2000, (n) => readTable(`${text(n, 3000)}.csv`)));
    return new Table({});
  },
};
