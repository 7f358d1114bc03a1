// The public questions of duckdblabs/db-benchmark, and a few more on the same data.
import { isWanted, scaled } from "../harness.js";
import { loadGroups, loadJoins, loadSales } from "../questions/data.js";
import {
  compared,
  greatest,
  grouped,
  joined,
  listed,
  revenueByMonth,
  rolled,
  sorted,
} from "../questions/forms.js";
import { raceNearest } from "../questions/nearest.js";
import { raceDuck } from "../versus.js";

const GROUPS = { must: 1.3, aim: 4 };
const VERBS = { must: 1, aim: 3 };
const FILTERS = { must: 3 };
const each = (operation, ...names) =>
  Object.fromEntries(names.map((name) => [name, [operation, name]]));

const RANGE = {
  ours: (c) => c.v1.sub(c.v2),
  sql: "max(v1) - min(v2) as value",
  polars: (col) => col("v1").sub(col("v2")),
  arquero: "d => d.v1 - d.v2",
};
const SQUARE = {
  ours: (c) => c.r.pow(2),
  sql: "pow(corr(v1, v2), 2) as value",
  polars: (col) => col("r").pow(2),
  arquero: "d => d.r * d.r",
};

const QUESTIONS = [
  ["question 1", grouped(["id1"], each("sum", "v1")), GROUPS],
  ["question 2", grouped(["id1", "id2"], each("sum", "v1")), GROUPS],
  ["question 3", grouped(["id3"], { ...each("sum", "v1"), ...each("avg", "v3") }), GROUPS],
  ["question 4", grouped(["id4"], each("avg", "v1", "v2", "v3")), GROUPS],
  ["question 5", grouped(["id6"], each("sum", "v1", "v2", "v3")), GROUPS],
  [
    "question 6",
    grouped(["id4", "id5"], { median: ["median", "v3"], sd: ["stddev", "v3"] }),
    VERBS,
  ],
  ["question 7", grouped(["id3"], { ...each("max", "v1"), ...each("min", "v2") }, RANGE), VERBS],
  ["question 8", greatest("id6", "v3", 2), VERBS],
  ["question 9", grouped(["id2", "id4"], { r: ["corr", "v1", "v2"] }, SQUARE), VERBS],
  [
    "question 10",
    grouped(["id1", "id2", "id3", "id4", "id5", "id6"], { ...each("sum", "v3"), n: "count" }),
    { must: 0.6, aim: 1.5 },
  ],
  ["filter `a > b`, integers", compared("id4", "id5"), FILTERS],
  ["rolling mean by group", rolled("id4", "v3", 7), VERBS],
];

const JOINS = [
  ["join 1", joined("small", "id1"), VERBS],
  ["join 2", joined("medium", "id2"), VERBS],
  ["join 3", joined("medium", "id2", "left"), VERBS],
  ["join 4", joined("medium", "id5"), VERBS],
  ["join 5", joined("big", "id3"), VERBS],
];

const SALES = [
  ["filter `a > b`, floats", compared("price", "cost"), FILTERS],
  ["sum of `price * quantity` by month", revenueByMonth, { must: 1.5, aim: 4 }],
];

const EXTRAS = [
  ["`countDistinct` by group", grouped(["id1"], { n: ["countDistinct", "id6"] })],
  ["sort by one key, to a table", sorted("v3"), VERBS],
  ["sort by two keys, to a table", sorted("id4", "v3"), VERBS],
  [
    "`in` with 200 values",
    listed("id6", (i) => Array.from({ length: 200 }, (_, k) => 97 * k + i % 16)),
  ],
];

async function raceAll(load, questions, millions, hasNulls) {
  const workOf = (name) => `${name}, ${millions} million rows${hasNulls ? " with nulls" : ""}`;
  const wanted = questions.filter(([name]) => isWanted(workOf(name)));
  if (wanted.length === 0) return;
  const hasArquero = millions === 2 && !hasNulls;
  const data = await load({ rows: scaled(millions * 1e6), hasNulls, hasArquero });
  for (const [name, plan, goals] of wanted) await raceDuck(workOf(name), plan(data), { goals });
}

for (const millions of [2, 10]) {
  for (const hasNulls of [false, true]) {
    await raceAll(loadGroups, [...QUESTIONS, ...millions === 2 ? EXTRAS : []], millions, hasNulls);
    await raceAll(loadSales, SALES, millions, hasNulls);
    await raceAll(loadJoins, JOINS, millions, hasNulls);
  }
}
await raceNearest();
