// Checked, never run: the types of expressions, and the mistakes that they must catch.
import { type Expression, Table } from "@colonnade/table";
import { rowOf, table, typeOf } from "./type_of.ts";

const query = table.query();

declare function valueIn<V>(expression: Expression<V>): V;

// Null is carried from either side, and stopped where a method says so.
query.where((c) => {
  typeOf(valueIn(c.id.add(1).mul(c.big).round(2).bin(5))).is<number>();
  typeOf(valueIn(c.id.div(c.score))).is<number | null>();
  typeOf(valueIn(c.score.abs())).is<number | null>();
  typeOf(valueIn(c.score.orElse(0))).is<number>();
  typeOf(valueIn(c.score.orElse(c.score))).is<number | null>();
  typeOf(valueIn(c.score.isNull())).is<boolean>();
  typeOf(valueIn(c.id.gt(c.big).and(c.big.lte(2)).or(c.ok.not()))).is<boolean>();
  typeOf(valueIn(c.ok.and(c.id.eq(c.score)))).is<boolean | null>();
  typeOf(valueIn(c.size.eq(c.name).or(c.size.gt("M")).or(c.size.in(["S"])))).is<boolean>();
  typeOf(valueIn(c.score.gt(1).ifElse("high", "low"))).is<"high" | "low">();
  typeOf(valueIn(c.ok.ifElse(1, 0))).is<number>();
  typeOf(valueIn(c.ok.ifElse(c.big, c.id))).is<number | bigint>();
  typeOf(valueIn(c.big.orElse(0))).is<bigint>();
  typeOf(valueIn(c.big.orElse(0.5))).is<number>();
  typeOf(valueIn(c.ok.ifElse(null, c.name))).is<string | null>();
  typeOf(valueIn(c.ok.ifElse(c.id, null))).is<number | null>();
  typeOf(valueIn(c.name.trim().slice(0, 2).concat("-", c.size))).is<string>();
  typeOf(valueIn(c.name.concat(c.ok.ifElse("a", null)))).is<string | null>();
  typeOf(valueIn(c.name.length())).is<number>();
  typeOf(valueIn(c.tags.length())).is<number | null>();
  typeOf(valueIn(c.tags.has(c.name).or(c.tags.has("a")))).is<boolean | null>();
  typeOf(valueIn(c.seen.hour("Europe/Oslo"))).is<number | null>();
  typeOf(valueIn(c.seen.trunc("week"))).is<Date | null>();
  typeOf(valueIn(c.at.dot([1, 2]).add(c.at.cosine(c.at)))).is<number>();
  // @ts-expect-error: a wrong name
  c.nmae.isNull();
  // @ts-expect-error: the sum of text
  c.name.add(1);
  // @ts-expect-error: text is added
  c.id.add(c.name);
  // @ts-expect-error: a number is compared with text
  c.id.gt("1");
  // @ts-expect-error: a number is compared with a column of text
  c.id.eq(c.name);
  // @ts-expect-error: not one of the values
  c.size.eq("M");
  // @ts-expect-error: that is `isNull`
  c.score.eq(null);
  // @ts-expect-error: tuples have no order
  c.tags.gt(c.tags);
  // @ts-expect-error: a fallback of another type
  c.score.orElse("none");
  // @ts-expect-error: branches of two types
  c.ok.ifElse(1, "a");
  // @ts-expect-error: a number is no condition
  c.id.and(c.ok);
  // @ts-expect-error: the year of a number
  c.id.year();
  // @ts-expect-error: no such unit
  c.seen.trunc("decade");
  // @ts-expect-error: an element of another type
  c.tags.has(1);
  // @ts-expect-error: a number is no vector
  c.at.dot(c.id);
  // @ts-expect-error: that is `add`
  c.id + 1;
  return c.seen.gte("2024-01-01");
}, "or").whereNot((c) => c.ok);
// @ts-expect-error: a number is no condition
query.where((c) => c.id);
// @ts-expect-error: that is `gt`
query.whereNot((c) => c.id > c.big);

const derived = query.select("id", "name")
  .derive((c) => ({ id: c.name.upper(), half: c.score.div(2), one: 1 }));
typeOf(rowOf(derived.toTable())).is<{
  id: string;
  name: string;
  half: number | null;
  one: number;
}>();
derived.where({ half: { gt: 1 } }).where((c) => c.id.startsWith("A")).sortBy("half").sum("big");
derived.and(table.query().where({ ok: true }));
// @ts-expect-error: it is text now
derived.sum("id");
// @ts-expect-error: that is `gt`
query.derive((c) => ({ above: c.id > c.big }));

query.update((c) => ({ id: c.id.add(1), size: c.ok.ifElse("S", "L"), ok: true, score: null }));
query.update((c) => ({ big: c.big.add(1), id: c.big }));
// @ts-expect-error: text in a number column
query.update((c) => ({ id: c.name }));
// @ts-expect-error: a wrong name beside a right one
query.update((c) => ({ id: c.id, nmae: c.name }));

// Without a row type, anything goes.
for (const loose of [new Table({}).query(), Table.from([{ a: 1 }]).query()]) {
  loose.where((c) => c.a.add(c.b).gt(1).and(c.c.lower().in(["x"])).or(c.d.has(1)).or(c.e.eq("x")));
}
const loose = Table.from([{ a: 1 }]).query();
loose.derive((c) => ({ b: c.a.year(), d: c.a.ifElse(c.b, 1).orElse(2) })).where({ z: 1 }).sum("b");
loose.update((c) => ({ a: c.a.add(1), b: "x" }));
