// Checked, never run: the types of the verbs, and the mistakes that they must catch.
import { Table } from "@colonnade/table";
import { rowOf, table, typeOf } from "./type_of.ts";

const query = table.query();

table.addColumn("twice", { type: "f64" }, (row) => row.id * 2);
// @ts-expect-error: a wrong name
table.addColumn("twice", { type: "f64" }, (row) => row.di * 2);

const statistics = {
  rows: "count",
  scored: ["count", "score"],
  total: ["sum", "big"],
  first: ["first", "size"],
  last: ["last", "seen"],
  median: ["median", "big"],
  p95: ["quantile", "score", 0.95],
  spread: ["stddev", "id"],
  fit: ["corr", "id", "big"],
} as const;
typeOf(rowOf(query.groupBy("ok").aggregate(statistics))).is<{
  ok: boolean;
  rows: number;
  scored: number;
  total: bigint;
  first: "S" | "L";
  last: Date | null;
  median: number;
  p95: number | null;
  spread: number | null;
  fit: number | null;
}>();
typeOf(query.aggregate({ n: "count", sum: ["sum", "id"], mid: ["median", "id"] }))
  .is<{ n: number; sum: number; mid: number | null }>();
// @ts-expect-error: the median of text
query.aggregate({ mid: ["median", "name"] });
// @ts-expect-error: which quantile?
query.aggregate({ p: ["quantile", "id"] });
typeOf(rowOf(query.describe()).nulls).is<number>();

const bySize = query.select("id").groupBy("size");
typeOf(rowOf(bySize.head(2))).is<{ id: number }>();
typeOf(rowOf(bySize.window({
  rank: "rank",
  before: ["lag", "name"],
  after: ["lead", "id", 2],
  total: ["cumsum", "id"],
  mean: ["rollingAvg", "score", 3],
}))).is<{
  id: number;
  rank: number;
  before: string | null;
  after: number | null;
  total: number;
  mean: number | null;
}>();
// @ts-expect-error: the sum of text
bySize.window({ total: ["cumsum", "name"] });
// @ts-expect-error: over how many rows?
bySize.window({ total: ["rollingSum", "id"] });

const pivoted = bySize.pivot("name", ["avg", "score"]);
typeOf(rowOf(pivoted).size).is<"S" | "L">();
pivoted.query().where({ size: "S", Ada: { gt: 1 } }).sum("Ada");
// @ts-expect-error: the mean of text
bySize.pivot("ok", ["avg", "name"]);

// Without a row type, anything goes.
const loose = Table.from([{ a: 1 }]).query();
loose.aggregate({ fit: ["corr", "a", "b"] }).fit?.toFixed();
rowOf(loose.groupBy("a").window({ b: ["lag", "z"] })).other.toFixed();
