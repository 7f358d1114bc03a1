import { op } from "arquero";
import { FLAG_BITMAP, FLAG_KEY, FLAG_SORTED, inRange } from "../library.js";
import {
  arqueroFlights,
  bitmap,
  duckFlights,
  duckNumber,
  farFrom,
  group,
  hubs,
  lateFrom,
  range,
  readFlights,
  ROWS,
  rows,
  scattered,
  sum,
  top,
  typedFlights,
} from "../flights.js";
import { race } from "../harness.js";

const table = await readFlights();
const prepare = await duckFlights();
const frame = arqueroFlights();
const asMap = (pairs) =>
  new Map(Array.from(pairs, ([key, value]) => [key, Number(Number(value).toPrecision(12))]));
const duckMap = (run) => ({ run: async (i) => (await run(i)).getRows(), answer: asMap });

const duckSum = await prepare("select sum(delay) from flights where distance >= $1");
await race("sum", sum(table), ["DuckDB", duckNumber((i) => duckSum(farFrom(i))), {
  must: 4,
  aim: 10,
}]);

const duckGroup = await prepare(
  "select origin, avg(delay) from flights where distance >= $1 group by origin",
);
await race("group", {
  run: group(table),
  answer: (groups) => asMap([...groups].map(Object.values)),
}, ["DuckDB", duckMap((i) => duckGroup(i % 16)), { must: 1.5, aim: 4 }]);

const duckTop = await Promise.all(
  [10, 11].map((k) => prepare(`from flights order by delay desc limit ${k}`)),
);
const delaysOf = (found) => found.map(({ delay }) => delay);
await race("top", { run: top(table), answer: delaysOf }, ["DuckDB", {
  run: async (i) => (await duckTop[i % 2]()).getRowObjects(),
  answer: delaysOf,
}, { must: 8, aim: 20 }]);

const duckFacets = await prepare(
  "select origin, count(*) from flights where distance >= $1 group by origin",
);
await race(
  "`countBy` under a filter",
  (i) => table.query().where({ distance: { gte: farFrom(i) } }).countBy("origin"),
  ["DuckDB", duckMap((i) => duckFacets(farFrom(i))), { must: 3, aim: 10 }],
);

const sortedDelays = (ids) => Int16Array.from(ids, (id) => rows[id].delay);
await race(
  "full sort, to `rowIDs`",
  { run: (i) => table.query().sortBy(["delay", i % 2 === 0]).rowIDs(), answer: sortedDelays },
  ["Arquero", {
    run: (i) => frame.orderby(i % 2 ? (d) => -d.delay : "delay").indices(),
    answer: sortedDelays,
  }, { must: 5 }],
);

await race(
  "group by a million distinct values",
  {
    run: () => table.query().groupBy("id").aggregate({ mean: ["avg", "delay"] }),
    answer: (groups) => groups.columns.mean.toArray(),
  },
  ["Arquero", {
    run: () => frame.groupby("id").rollup({ mean: op.mean("delay") }),
    answer: (groups) => Float64Array.from(groups.array("mean")),
  }, { must: 1, aim: 3 }],
);

const keyed = typedFlights({ id: FLAG_KEY });
const byID = new Map(rows.map((row) => [row.id, row]));
await race(
  "`findBy` on random keys",
  { run: (i) => keyed.findBy("id", scattered(i)), answer: ({ delay }) => delay, repeat: 10_000 },
  ["`Map.get`", {
    run: (i) => byID.get(scattered(i)),
    answer: ({ delay }) => delay,
    repeat: 10_000,
  }, { must: 10, aim: 4, atMost: true }],
);

const filtered = table.copy();
filtered.defineFilter("late", "delay", inRange(60, 180));
const newDelay = (i) => ({ delay: lateFrom(i) });
for (
  const [kind, indexed, query, patch] of [
    ["no index", table, range, newDelay],
    [
      "bitmap index",
      typedFlights({ airports: FLAG_BITMAP }),
      bitmap,
      (i) => ({ origin: hubs(i, 1)[0], destination: hubs(i + 5, 1)[0] }),
    ],
    [
      "sorted index",
      typedFlights({ delay: FLAG_SORTED }),
      (t) => (i) => t.query().valueRange("delay", 200 + i % 16, 240).count(),
      newDelay,
    ],
    [
      "key index",
      keyed,
      (t) => (i) => t.query().where("id", scattered(i + 7)).toArray(),
      (i) => ({ id: ROWS + scattered(i, 2 ** 31) }),
    ],
    ["named filter", filtered, (t) => () => t.query().with("late").count(), newDelay],
  ]
) {
  const resting = indexed.copy();
  const write = (i) => indexed.patchRow(scattered(i), patch(i));
  const atRest = (
    goals,
  ) => ["the query at rest", query(resting), { ...goals, atMost: true, differs: true }];
  // Each write is the first to a copy of the resting table. A copy would have to build its key index.
  const once = (i) => {
    const target = kind === "key index" ? indexed : resting.copy();
    target.patchRow(scattered(i), patch(i));
    return [target, i];
  };
  await race(`query after a one-row write, ${kind}`, {
    setup: once,
    run: ([target, i]) => query(target)(i),
  }, atRest({ must: 2 }));
  await race(`query between random writes, ${kind}`, {
    setup: (i) => (write(i), i),
    run: query(indexed),
  }, atRest());
}
