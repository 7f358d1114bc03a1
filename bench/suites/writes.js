import * as thing from "@thi.ng/column-store";
import { FLAG_KEY, increment, Table } from "../library.js";
import {
  duckFlights,
  duckNumber,
  farFrom,
  filled,
  lateFrom,
  manyFlights,
  range,
  readFlights,
  ROWS,
  rows,
  scattered,
  schemaWith,
  sum,
  typedFlights,
} from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";

const table = await readFlights();
const prepare = await duckFlights();

const duckIncrement = await prepare("update flights set delay = delay + $2 where distance >= $1");
const incremented = table.copy();
const step = (i) => i % 2 ? -1 : 1;
await race(
  "`increment` on a quarter",
  (i) =>
    incremented.query().where({ distance: { gte: farFrom(i >> 1) } }).update({
      delay: increment(step(i)),
    }),
  ["DuckDB", duckNumber((i) => duckIncrement(farFrom(i >> 1), step(i))), { must: 3, aim: 10 }],
);

// Each deletion starts from all rows: ours on a copy, DuckDB's in a transaction that is rolled back.
await duckFlights(); // Afresh, without the updates above.
const [begin, rollback, duckDelete] = await Promise.all(
  ["begin", "rollback", "delete from flights where delay = $1"].map(prepare),
);
await begin();
function deletions(count) {
  const delaysOf = (i) => Array.from({ length: count }, (_, k) => 20 + (i + k) % 16);
  const ours = {
    setup: (i) => [table.copy(), delaysOf(i)],
    run: ([copy, delays]) => delays.map((delay) => copy.query().where("delay", delay).delete()),
  };
  const theirs = {
    setup: async (i) => (await rollback(), await begin(), delaysOf(i)),
    async run(delays) {
      const readers = [];
      for (const delay of delays) readers.push(await duckDelete(delay));
      return readers;
    },
    answer: (readers) => readers.map(duckNumber().answer),
  };
  return [ours, theirs];
}

for (const [work, count] of [["delete scattered rows", 1], ["15 scattered deletes in a row", 15]]) {
  const [ours, theirs] = deletions(count);
  await race(work, ours, ["DuckDB", theirs, { must: 1, aim: 3 }]);
}

const [deletion, duckDeletion] = deletions(1);
await race("delete scattered rows, then read every column", {
  setup: deletion.setup,
  run([copy, delays]) {
    const counts = deletion.run([copy, delays]);
    // A row from every segment, so that the copying which a delete puts off is on the clock.
    for (let row = 0; row < copy.length; row += 4096) copy.getRow(row);
    return counts;
  },
}, ["DuckDB's delete alone", duckDeletion]);

const keyed = typedFlights({ id: FLAG_KEY });
const store = filled(new thing.Table(schemaWith()));
await race(
  "`splice` in the middle, key index",
  (
    i,
  ) => (keyed.splice(
    ROWS / 2,
    i % 2 ? 0 : 1,
    i % 2 ? [{ ...rows[0], id: ROWS + scattered(i, 2 ** 31) }] : [],
  ),
    0),
  ["column-store's `removeRow`", () => (store.removeRow(ROWS / 2), 0), { must: 20 }],
);

const TRANSACTION = "one-row transaction, 10 million rows";
if (isWanted(TRANSACTION)) {
  // The mean of many, since a segment is copied only once in so many writes.
  const transactions = (target) => ({
    run: (i) =>
      target.transaction(() =>
        target.patchRow(scattered(i, target.length), { delay: increment(step(i)) })
      ),
    repeat: 10_000,
  });
  await race(TRANSACTION, transactions(manyFlights(10)), [
    "at 100,000 rows",
    transactions(typedFlights().slice(0, ROWS / 10)),
    { must: 3, atMost: true },
  ]);
}

const watched = table.copy();
let watchedSum;
watched.query().where({ distance: { gte: 1000 } }).watch(
  (query) => query.sum("delay"),
  (total) => watchedSum = total,
);
const unwatched = table.copy();
const write = (target, i) => target.patchRow(scattered(i), { delay: lateFrom(i) + 1000 });
await race("watched sum, with its one-row write", (i) => (write(watched, i), watchedSum), [
  "the write and the sum afresh",
  (i) => (write(unwatched, i), sum(unwatched)(0)),
  { must: 10, aim: 50 },
]);

if (isWanted("after a million small writes")) {
  const [churned, churnedBytes] = await weigh(() => {
    const target = typedFlights();
    for (let i = 0; i < ROWS; i++) {
      const [at, row] = [scattered(i, target.length), rows[scattered(i + 1)]];
      if (i % 4 === 0) target.removeRow(at);
      else if (i % 4 === 1) target.splice(at, 0, [row]);
      else if (i % 4 === 2) target.updateRow(at, row);
      else target.patchRow(at, { delay: row.delay });
    }
    return target;
  });
  const [rebuilt, rebuiltBytes] = await weigh(() =>
    filled(new Table(schemaWith()), churned.copy())
  );
  const goals = { must: 1.5, atMost: true };
  report({
    work: "memory after a million small writes",
    peer: "a fresh table",
    value: churnedBytes / rebuiltBytes,
    unit: "×",
    ...goals,
  });
  await race("range after a million small writes", range(churned), [
    "a fresh table",
    range(rebuilt),
    goals,
  ]);
}
