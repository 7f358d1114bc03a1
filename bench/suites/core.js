import * as thing from "@thi.ng/column-store";
import { FLAG_BITMAP, Table } from "../library.js";
import {
  arqueroFlights,
  bitmap,
  duckFlights,
  duckNumber,
  filled,
  hubs,
  lateFrom,
  narrow,
  range,
  readFlights,
  ROWS,
  rows,
  scattered,
  schemaWith,
  typedFlights,
} from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";

const INDEXED = { airports: FLAG_BITMAP };
const total = (query) => query.limit(1).exec().total;
const queried = (table) => (bitmap(table)(0), table);

if (isWanted("memory")) {
  // Once before weighing, so that code and scratch memory are not counted.
  queried(typedFlights(INDEXED));
  const [, indexed] = await weigh(() => queried(typedFlights(INDEXED)));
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

const table = await readFlights();
const store = filled(new thing.Table(schemaWith()));
const prepare = await duckFlights();
const frame = arqueroFlights();

const duckRange = await prepare("select count(*) from flights where delay >= $1 and delay < 180");
await race(
  "range",
  range(table),
  ["DuckDB", duckNumber((i) => duckRange(lateFrom(i))), { must: 6, aim: 15 }],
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
const addRows = { run: () => typedFlights(), answer: length };
await race("`addRows`", addRows, ["column-store", {
  run: () => filled(new thing.Table(schemaWith())),
  answer: length,
}, { must: 3, aim: 8 }]);
await race("`addRows`, two bitmap indexes, first query", {
  run: () => queried(typedFlights(INDEXED)),
  answer: length,
}, ["`addRows`", addRows, { must: 2, atMost: true }]);
const lastIDOf = (source) => {
  let last;
  for (const row of source) last = row;
  return last.id;
};
await race("reading every row", () => lastIDOf(table), ["column-store", () => lastIDOf(store)]);
const readingOf = (source) => ({
  run: (i) => source.getRow(scattered(i)),
  answer: ({ id }) => id,
  repeat: 10_000,
});
await race("`getRow` at random", readingOf(table), ["column-store", readingOf(store)]);

await race("`slice` of half", (i) => table.slice(1 + i % 1000, 1 + i % 1000 + ROWS / 2), [
  "`addRows`",
  addRows,
  { must: 100, differs: true },
]);

// With column-store's schema, both write the same text.
const typed = typedFlights();
await race("`JSON.stringify`", () => JSON.stringify(typed), [
  "column-store",
  () => JSON.stringify(store),
  { must: 1 },
]);
if (isWanted("`Table.load`")) {
  const text = JSON.stringify(typed);
  const snapshot = JSON.parse(text);
  await race("`Table.load`", { run: () => Table.load(snapshot), answer: length }, ["`JSON.parse`", {
    run: () => JSON.parse(text),
    answer: length,
  }, { must: 1 }]);
}

const theirBitmap = (source) => (i) =>
  total(source.query().where("origin", hubs(i, 3)).where("destination", hubs(i + 3, 2)));
const indexedPair = (source) =>
  [Table, thing.Table].map((Sort) => filled(new Sort(schemaWith(INDEXED)), source));

for (const [size, count] of [["250,000", ROWS / 4], ["a million", ROWS]]) {
  const work = `bitmap, ${size} rows`;
  if (!isWanted(work)) continue;
  const [ours, theirs] = indexedPair(rows.slice(0, count));
  await race(work, bitmap(ours), ["column-store", theirBitmap(theirs), { must: 3, aim: 6 }]);
}

const REMOVE = "`removeRow` near the start, indexed query";
if (isWanted(REMOVE)) {
  const [indexed, indexedStore] = indexedPair(rows);
  // The length is kept up, since column-store's indexes fail once a table has lost a word of bits.
  const removal = (target, query) => ({
    setup: (i) => (target.length < ROWS && target.addRow(rows[i]), i),
    run: (i) => (target.removeRow(10), query(i)),
  });
  await race(REMOVE, removal(indexed, bitmap(indexed)), [
    "column-store",
    removal(indexedStore, theirBitmap(indexedStore)),
    { must: 20 },
  ]);
}
