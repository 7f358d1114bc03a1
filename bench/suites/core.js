import * as thing from "@thi.ng/column-store";
import { FLAG_BITMAP, Table } from "../../mod.ts";
import {
  arqueroFlights,
  bitmap,
  duckFlights,
  duckNumber,
  filled,
  flights,
  hubs,
  lateFrom,
  narrow,
  range,
  ROWS,
  rows,
  schemaWith,
} from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";

const INDEXED = { airports: FLAG_BITMAP };
const total = (query) => query.limit(1).exec().total;
const queried = (table) => (bitmap(table)(0), table);

if (isWanted("memory")) {
  // Once before weighing, so that code and scratch memory are not counted.
  queried(flights(INDEXED));
  const [, plain] = await weigh(() => flights());
  report({ work: "memory", value: plain / ROWS, unit: " B/row", must: 16, atMost: true });
  const [, indexed] = await weigh(() => queried(flights(INDEXED)));
  report({
    work: "memory, two bitmap indexes",
    value: indexed / ROWS,
    unit: " B/row",
    must: 22,
    atMost: true,
  });
  const small = () => queried(filled(new Table(schemaWith(INDEXED)), rows.slice(0, 5)));
  const [, hundreds] = await weigh(() => Array.from({ length: 500 }, small));
  report({
    work: "memory, five rows",
    value: hundreds / 500 / 1000,
    unit: " KB",
    must: 20,
    atMost: true,
  });
}

const table = flights();
const store = filled(new thing.Table(schemaWith()));
const prepare = await duckFlights();
const frame = arqueroFlights();

const delays = table.columns.delay.toArray();
const scratch = new Int16Array(16_384);
const duckRange = await prepare("select count(*) from flights where delay >= $1 and delay < 180");
await race(
  "range",
  range(table),
  ["DuckDB", duckNumber((i) => duckRange(lateFrom(i))), { must: 6, aim: 15 }],
  ["only copying the column", () => {
    for (let i = 0; i < ROWS; i += scratch.length) {
      scratch.set(delays.subarray(i, i + scratch.length));
    }
  }, { aim: 3, atMost: true, differs: true }],
  [
    "Arquero",
    (i) =>
      frame.params({ from: lateFrom(i) }).filter((d, $) => d.delay >= $.from && d.delay < 180)
        .numRows(),
  ],
  [
    "column-store",
    (i) => total(store.query().matchColumn("delay", thing.inRange(lateFrom(i), 180))),
  ],
  [
    "array of objects",
    (i) => rows.reduce((n, { delay }) => delay >= lateFrom(i) && delay < 180 ? n + 1 : n, 0),
  ],
);

const idsOf = (found) => found.map(({ id }) => id);
const duckNarrow = await prepare(
  `from flights where delay >= $1 and delay < 180 and distance >= 500 and distance < 2000 and starts_with(origin::text, 'S')`,
);
await race("narrow", { run: narrow(table), answer: idsOf }, [
  "DuckDB",
  { run: async (i) => (await duckNarrow(lateFrom(i))).getRowObjects(), answer: idsOf },
  { must: 5, aim: 12 },
]);

const byCallback = (source, count) => (i) => {
  const from = lateFrom(i);
  return count(source.query().matchColumn("delay", (delay) => delay >= from && delay < 180));
};
await race("`matchColumn`, a user's callback", byCallback(table, (query) => query.count()), [
  "column-store",
  byCallback(store, total),
  { must: 3, aim: 6 },
]);

const length = (built) => built.length;
const addRows = { run: () => flights(), answer: length };
await race("`addRows`", addRows, ["column-store", {
  run: () => filled(new thing.Table(schemaWith())),
  answer: length,
}, { must: 3, aim: 8 }]);
await race("`addRows`, two bitmap indexes, first query", {
  run: () => queried(flights(INDEXED)),
  answer: length,
}, ["`addRows`", addRows, { must: 2, atMost: true }]);
await race("`copy`", { run: () => table.copy(), answer: length }, ["`addRows`", addRows, {
  must: 100,
}]);
await race("`slice` of half", (i) => table.slice(1 + i % 1000, 1 + i % 1000 + ROWS / 2), [
  "`addRows`",
  addRows,
  { must: 100, differs: true },
]);

await race("`JSON.stringify`", () => JSON.stringify(table), [
  "column-store",
  () => JSON.stringify(store),
  { must: 1 },
]);
const text = JSON.stringify(table);
const snapshot = JSON.parse(text);
await race("`Table.load`", { run: () => Table.load(snapshot), answer: length }, ["`JSON.parse`", {
  run: () => JSON.parse(text),
  answer: length,
}, { must: 1 }]);

const REMOVE = "`removeRow` near the start, indexed query";
if (isWanted("bitmap") || isWanted(REMOVE)) {
  const indexed = flights(INDEXED);
  const indexedStore = filled(new thing.Table(schemaWith(INDEXED)));
  const theirBitmap = (i) =>
    total(indexedStore.query().where("origin", hubs(i, 3)).where("destination", hubs(i + 3, 2)));
  await race("bitmap", bitmap(indexed), ["column-store", theirBitmap, { must: 3, aim: 6 }]);
  // The length is kept up, since column-store's indexes fail once a table has lost a word of bits.
  const removal = (target, query) => ({
    setup: (i) => (target.length < ROWS && target.addRow(rows[i]), i),
    run: (i) => (target.removeRow(10), query(i)),
  });
  await race(REMOVE, removal(indexed, bitmap(indexed)), [
    "column-store",
    removal(indexedStore, theirBitmap),
    { must: 20 },
  ]);
}
