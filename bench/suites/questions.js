// The public questions of duckdblabs/db-benchmark, and a few more on the same data.
import { isWanted, scaled } from "../harness.js";
import { load } from "../questions/data.js";
import { grouped, listed, sorted } from "../questions/forms.js";
import { raceDuck } from "../versus.js";

const GROUPS = { must: 1.3, aim: 4 };
const SORTS = { must: 1, aim: 3 };
const each = (operation, ...names) =>
  Object.fromEntries(names.map((name) => [name, [operation, name]]));

const QUESTIONS = [
  ["question 1", grouped(["id1"], each("sum", "v1")), GROUPS],
  ["question 2", grouped(["id1", "id2"], each("sum", "v1")), GROUPS],
  ["question 3", grouped(["id3"], { ...each("sum", "v1"), ...each("avg", "v3") }), GROUPS],
  ["question 4", grouped(["id4"], each("avg", "v1", "v2", "v3")), GROUPS],
  ["question 5", grouped(["id6"], each("sum", "v1", "v2", "v3")), GROUPS],
  [
    "question 10",
    grouped(["id1", "id2", "id3", "id4", "id5", "id6"], { ...each("sum", "v3"), n: "count" }),
    { must: 0.6, aim: 1.5 },
  ],
];

const EXTRAS = [
  ["`countDistinct` by group", grouped(["id1"], { n: ["countDistinct", "id6"] })],
  ["sort by one key, to a table", sorted("v3"), SORTS],
  ["sort by two keys, to a table", sorted("id4", "v3"), SORTS],
  [
    "`in` with 200 values",
    listed("id6", (i) => Array.from({ length: 200 }, (_, k) => 97 * k + i % 16)),
  ],
];

for (const [millions, questions] of [[2, [...QUESTIONS, ...EXTRAS]], [10, QUESTIONS]]) {
  for (const hasNulls of [false, true]) {
    const workOf = (name) => `${name}, ${millions} million rows${hasNulls ? " with nulls" : ""}`;
    const wanted = questions.filter(([name]) => isWanted(workOf(name)));
    if (wanted.length === 0) continue;
    const data = await load(scaled(millions * 1e6), hasNulls);
    for (const [name, plan, goals] of wanted) await raceDuck(workOf(name), plan(data), { goals });
  }
}
