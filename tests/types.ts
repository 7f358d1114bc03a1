// Checked, never run: each expected error is a mistake that the compiler must catch.
import {
  createTable,
  FLAG_DICT,
  FLAG_KEY,
  increment,
  inRange,
  ONE_PLUS,
  OPTIONAL,
  startsWith,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { toCSV } from "@colonnade/table/csv";
import "./released_types.ts";
import { typeOf } from "./type_of.ts";
import "./expression_types.ts";
import "./join_types.ts";
import "./store_types.ts";
import "./verb_types.ts";

// @ts-expect-error: the check itself can fail
typeOf(1 as number | null).is<number>();

const table = createTable({
  id: { type: "u32", flags: FLAG_KEY },
  name: { type: "str", flags: FLAG_DICT },
  size: { type: "str", opts: { values: ["S", "L"] }, default: "S" },
  score: { type: "f64", cardinality: OPTIONAL },
  tags: { type: "str", cardinality: ZERO_PLUS },
  marks: { type: "num", cardinality: ONE_PLUS, default: [0] },
  at: { type: "f32vec", cardinality: [2, 2] },
  big: { type: "i64", cardinality: [0, 1] },
  seen: { type: "date", cardinality: OPTIONAL },
  ok: { type: "bool", default: false },
});

typeOf(table.getRow(0)!).is<{
  id: number;
  name: string;
  size: "S" | "L";
  score: number | null;
  tags: string[] | null;
  marks: number[];
  at: Float32Array;
  big: bigint | null;
  seen: Date | null;
  ok: boolean;
}>();

table.addRow({ id: 1, name: "a", at: [1, 2] });
table.addRows(table.query());
table.addBatch({ id: Uint32Array.of(1), name: ["a"], at: Float32Array.of(1, 2), score: [null] });
// @ts-expect-error: a required column is missing
table.addRow({ id: 1, at: [1, 2] });
// @ts-expect-error: not one of the values
table.addRow({ id: 1, name: "a", at: [1, 2], size: "M" });
// @ts-expect-error: null in a required column
table.updateRow(0, { id: null, name: "a", at: [1, 2] });
// @ts-expect-error: a wrong element type
table.addBatch({ id: [1], name: [1], at: [1, 2] });

const query = table.query()
  .where({
    name: { startsWith: "a" },
    score: { gte: 1, ne: null },
    tags: { all: ["x"] },
    size: "L",
  })
  .where({ seen: { lt: new Date() }, big: { in: [1n] }, at: [1, 2], ok: true })
  .where("tags", ["x", "y"], "or").nor("at", [[1, 2]]).and(table.query().select("id"))
  .matchColumn("id", inRange(1, 2)).matchColumn("name", startsWith("a"))
  .matchColumn("score", (score) => typeOf(score).is<number | null>())
  .valueRange("score", 1).sortBy(
    "id",
    ["name", (a, b) => a.length - b.length],
    (a, b) => a.id - b.id,
  );
// @ts-expect-error: a wrong name
query.where({ nmae: "a" });
// @ts-expect-error: a wrong name
query.where("nmae", "a");
// @ts-expect-error: a wrong operand
query.where({ score: { gte: "1" } });
// @ts-expect-error: a wrong operator
query.where({ score: { above: 1 } });
// @ts-expect-error: a prefix of a number
query.where({ id: { startsWith: "1" } });
// @ts-expect-error: a range of tuples
query.where({ tags: { gt: "a" } });
// @ts-expect-error: not one of the values
query.where("size", "M");
// @ts-expect-error: a wrong name
query.sortBy(["nmae", false]);
// @ts-expect-error: the sum of strings
query.sum("name");
// @ts-expect-error: the least of tuples
query.min("tags");

// Operands, bounds and keys may be stand-ins. Written values may not.
query.where({ big: 2, id: { in: [1n, 2] }, seen: { gte: "2024-01-01" }, marks: 1n })
  .whereNot("big", 2).or("id", [1n]).and("seen", "2024-01-01").valueRange("big", 1, 2n)
  .valueRange("seen", "2024-01-01", new Date());
table.findBy("id", 1n);
table.indexOf("big", 1);
table.lastIndexOf("seen", "2024-01-01");
table.columns.big.equalRange(1);
table.columns.big.replaceValue(1, 2n);
// @ts-expect-error: a stand-in is written
table.columns.big.replaceValue(1n, 2);
// @ts-expect-error: a stand-in is written
table.patchRow(0, { seen: "2024-01-01" });
// @ts-expect-error: text stands for no number
table.findBy("id", "1");

query.where({
  ok: true,
  $or: [{ name: { contains: "a", ignoreCase: true } }, { $not: { tags: { endsWith: "x" } } }],
  $and: [{ id: 1 }],
});
// @ts-expect-error: a wrong name, nested
query.where({ $or: [{ $not: { nmae: "a" } }] });
// @ts-expect-error: numbers have no case
query.where({ id: { eq: 1, ignoreCase: true } });
// @ts-expect-error: dates hold no text
query.where({ seen: { contains: "2024" } });
createTable({ $or: { type: "u8" } }).query().where({ $or: 1, $not: { $or: { gt: 1 } } });

query.sortBy(["name", { descending: true, nulls: "last", locale: new Intl.Collator("sv") }]);
// @ts-expect-error: no such place
query.sortBy(["name", { nulls: "middle" }]);

typeOf(query.sum("score")).is<number>();
typeOf(query.sum("big")).is<bigint>();
typeOf(query.max("seen")).is<Date | null>();
typeOf(query.countBy("tags")).is<Map<string | null, number>>();
typeOf(query.select("id", "size").toArray()).is<{ id: number; size: "S" | "L"; __row: number }[]>();
typeOf(query.select("name", "at").toColumns()).is<{ name: string[]; at: Float32Array }>();
typeOf(query.select("id").toTable().getRow(0)).is<{ id: number } | undefined>();
typeOf(table.findBy("id", 1)?.name).is<string | undefined>();
typeOf(query.select("id").clone().toArray()).is<{ id: number; __row: number }[]>();
toCSV(table);
toCSV(query.select("id"));

const groups = query.groupBy("size").aggregate({
  n: "count",
  mean: ["avg", "score"],
  last: ["max", "name"],
});
typeOf(groups.getRow(0)!).is<{ size: "S" | "L"; n: number; mean: number | null; last: string }>();
// @ts-expect-error: the mean of strings
query.groupBy("size").aggregate({ mean: ["avg", "name"] });
// @ts-expect-error: not in the result
groups.query().where({ id: 1 });

query.update({
  id: increment(1),
  big: increment(1n),
  score: increment(1),
  name: (name) => name.trim(),
  tags: null,
});
// @ts-expect-error: an increment of strings
query.update({ name: increment(1) });
// @ts-expect-error: a wrong name
table.patchRow(0, { nmae: "a" });

interface Person {
  name: string;
  age?: number;
}
const people = new Table<Person>({ name: { type: "str" }, age: { type: "u8", default: 0 } });
people.addRow({ name: "a" });
typeOf(people.query().sum("age")).is<number>();
// @ts-expect-error: a wrong name
people.query().where("nmae", "a");

const anyTables: Table[] = [table, people];
anyTables[0].query().sortBy(["name", (a, b) => a.localeCompare(b)], ["id", (a, b) => a - b]);

// A comparator is given nulls, and may say so.
people.query().sortBy(["age", (a: number | null, b: number | null) => (a ?? 0) - (b ?? 0)]);

// Without a row type, anything goes.
const loose = new Table({ a: { type: "u8" } });
loose.addRows([{ a: 1, b: "x" }, people.getRow(0)!]);
loose.query().where({ $or: [{ a: { contains: "x", ignoreCase: true } }], $not: 1 });
loose.addBatch({ a: Uint8Array.of(1) });
loose.query().where({ a: { gt: 1 }, b: "x" }).where("c", [1]).valueRange("a", 1, 2)
  .matchColumn("a", (a) => a > 1).sortBy(["a", (x, y) => x - y]).update({
    a: (a) => a + 1,
    b: "y",
  });
loose.query().groupBy("a").aggregate({ total: ["sum", "b"] }).getRow(0)?.total.toFixed();

// Typed rows come back typed, while names and operands stay free.
declare const visits: { page: string; ms: number; at: Date; tags: string[]; user?: string }[];
const visited = Table.from(visits);
typeOf(visited.getRow(0)!.page).is<string>();
typeOf(visited.copy().getRow(0, true, true)!.at).is<Date>();
typeOf(visited.query().where({ later: 1 }).sortBy("ms").toArray()[0].ms).is<number>();
typeOf(visited.query().first()!.tags).is<string[]>();
typeOf([...visited.getRows()][0].ms).is<number>();
for (const visit of visited) take<number>(visit.ms);
// @ts-expect-error: a number
for (const visit of visited) take<string>(visit.ms);
// @ts-expect-error: a number
take<string>([...visited.query()][0].ms);
// @ts-expect-error: a number
take<string>(Table.from(new Set(visits)).getRow(0)!.ms);
declare function take<T>(value: T): void;
