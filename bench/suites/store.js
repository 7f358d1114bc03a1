// Durable writes against SQLite, and the writes that go with them. All start from a million rows.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { duck } from "../duck.js";
import {
  duckFlights,
  filled,
  ROWS,
  rows,
  scattered,
  schemaWith,
  typedFlights,
} from "../flights.js";
import { isWanted, race, report } from "../harness.js";
import { FLAG_KEY, loadStore, Table } from "../library.js";

const { openStore } = await loadStore();
const schema = schemaWith({ id: FLAG_KEY });
const folder = mkdtempSync(join(tmpdir(), "colonnade-store-"));
const flightAt = (id) => ({ ...rows[id % ROWS], id });

function openSQLite(path) {
  const database = new DatabaseSync(path);
  database.exec(`pragma journal_mode = wal; pragma synchronous = full;
    create table if not exists flights (id integer primary key, time integer, delay integer,
      distance integer, origin text, destination text)`);
  const insert = database.prepare("insert into flights values (?, ?, ?, ?, ?, ?)");
  const update = database.prepare("update flights set delay = ? where id = ?");
  const addRow = ({ id, time, delay, distance, origin, destination }) =>
    insert.run(id, time, delay, distance, origin, destination);
  return {
    addRow,
    addRows(some) {
      database.exec("begin");
      some.forEach(addRow);
      database.exec("commit");
    },
    setDelay: (id, delay) => update.run(delay, id),
    totals: () => Object.values(database.prepare("select count(*), sum(delay) from flights").get()),
    close: () => database.close(),
  };
}

async function openOurs(path) {
  const { table, checkpoint, close } = await openStore(path, { schema });
  return {
    addRow: (row) => table.addRow(row),
    addRows: (some) => table.addRows(some),
    setDelay: (id, delay) => table.patchRow(table.findBy("id", id).__row, { delay }),
    totals: () => [table.length, table.query().sum("delay")],
    close: () => checkpoint().then(close),
  };
}

/** Each gives a freshly opened copy of the flights, and closes the one before. */
const [freshOurs, freshSQLite] = [openOurs, openSQLite].map((open) => {
  const [seed, path] = ["seed", "copy"].map((role) => join(folder, `${open.name}-${role}`));
  let current;
  return async () => {
    if (!current) (current = await open(seed)).addRows(rows);
    await current.close();
    rmSync(path, { recursive: true, force: true });
    cpSync(seed, path, { recursive: true });
    return current = await open(path);
  };
});

/** A sample is many writes in a row, so that it has its share of checkpoints. */
function raceSQLite(work, writeAll, goals) {
  const [ours, theirs] = [freshOurs, freshSQLite].map((fresh) => ({
    setup: fresh,
    run: (target) => (writeAll(target), target),
    answer: (target) => target.totals(),
  }));
  return race(work, ours, ["SQLite", theirs, goals]);
}

const COMMITS = 3000;
const ONE_ROW = { must: 0.7, aim: 1 };
await raceSQLite("3,000 durable one-row inserts", (target) => {
  for (let i = 0; i < COMMITS; i++) target.addRow(flightAt(ROWS + i));
}, ONE_ROW);
await raceSQLite("3,000 durable one-row updates", (target) => {
  for (let i = 0; i < COMMITS; i++) target.setDelay(scattered(i), 2000 + i);
}, ONE_ROW);

const BATCH = Math.ceil(ROWS / 10);
const batches = Array.from(
  { length: 6 },
  (_, k) => Array.from({ length: BATCH }, (_, i) => flightAt(ROWS + k * BATCH + i)),
);
await raceSQLite("a durable insert of 100,000 rows", (target) => target.addRows(batches[0]), {
  must: 2,
  aim: 5,
});
await raceSQLite("six such inserts, with a checkpoint", (target) => {
  for (const batch of batches) target.addRows(batch);
});

const UPSERT = "`upsertRows` of 10,000, half of them new";
if (isWanted(UPSERT)) {
  const HALF = Math.ceil(ROWS / 200);
  const idsOf = (i) =>
    Array.from({ length: HALF }, (_, k) => [(k * 7919 + i) % ROWS, ROWS + i * HALF + k]).flat();
  const changed = (id, i) => ({ ...rows[(id + i + 12_345) % ROWS], id });
  const table = typedFlights({ id: FLAG_KEY });
  await duckFlights();
  await duck.run("create table keyed as from flights; alter table keyed add primary key (id)");
  await duck.run("create table staged as from flights limit 0");
  let statement;
  await race(UPSERT, {
    setup: (i) => idsOf(i).map((id) => changed(id, i)),
    run: (some) => table.upsertRows("id", some),
    answer: () => [table.length, table.query().sum("delay")],
  }, ["DuckDB", {
    // Its rows are put in a table off the clock, where ours are objects.
    async setup(i) {
      await duck.run(`delete from staged; insert into staged
        select ids.id, flights.* exclude (id) from unnest([${idsOf(i)}]) as ids(id)
        join flights on flights.id = (ids.id + ${i + 12_345}) % ${ROWS}`);
      statement = await duck.prepare("insert or replace into keyed from staged");
    },
    run: () => statement.run(),
    answer: async () =>
      (await duck.runAndReadAll("select count(*), sum(delay) from keyed")).getRowsJS()[0].map(
        Number,
      ),
  }, { must: 1, aim: 3 }]);
}

const EDITS = {
  patched: (table, i) => table.patchRow(scattered(i), { delay: 3000, origin: "new" }),
  deleted: (table, i) => table.query().where("id", scattered(i)).delete(),
};
for (const [name, edit] of Object.entries(EDITS)) {
  const work = `\`restore\` after one ${name} row`;
  if (!isWanted(work)) continue;
  const table = typedFlights({ id: FLAG_KEY });
  let commit;
  table.subscribe((made) => commit = made);
  await race(work, {
    setup(i) {
      const earlier = table.copy();
      edit(table, i);
      table.findBy("id", 0);
      return earlier;
    },
    // The look-up makes the key index catch up.
    run: (earlier) => (table.restore(earlier), table.findBy("id", 0), table.length),
  }, ["`addRows`", () => filled(new Table(schema)).length, { must: 100 }]);
  const value = JSON.stringify(commit).length;
  report({ work: `the commit of ${work}`, value, unit: " bytes", must: 2000, atMost: true });
}

rmSync(folder, { recursive: true });
