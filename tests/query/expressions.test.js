import { assertEquals, assertThrows } from "@std/assert";
import { test } from "node:test";
import { toCSV } from "@colonnade/table/csv";
import { FLAG_DICT, FLAG_KEY, FLAG_SORTED, OPTIONAL, Table, TableError } from "@colonnade/table";
import { tuning } from "../../internal/limits.ts";

const optional = (type, flags = 0) => ({ type, cardinality: OPTIONAL, flags });
const NUMBERS = [null, NaN, -1.5, 0, 2, 7, Infinity];
const rows = Array.from({ length: 343 }, (_, id) => ({
  id,
  a: NUMBERS[id % 7],
  b: NUMBERS[Math.floor(id / 7) % 7],
  word: [null, "x", "y"][id % 3],
  big: [null, 5n, 2n ** 53n + 1n, -3n][id % 4],
}));

function sample() {
  const table = new Table({
    id: { type: "u32", flags: FLAG_KEY },
    a: optional("f64", FLAG_SORTED),
    b: optional("f64"),
    word: optional("str", FLAG_DICT),
    big: optional("i64"),
  });
  table.addRows(rows);
  return table;
}

const strict = (work) => (...values) => values.includes(null) ? null : work(...values);
const gt = strict((a, b) => a > b);
const eq = strict((a, b) => [a].includes(b));
const not = strict((a) => !a);
const or = (a, b) => a || b ? true : a === null || b === null ? null : false;
const and = (a, b) => not(or(not(a), not(b)));
const valuesOf = (query, build) => query.derive((c) => ({ x: build(c) })).toArray().map((r) => r.x);

const CONDITIONS = [
  [(c) => c.a.gt(c.b), (r) => gt(r.a, r.b)],
  [(c) => c.a.lt(c.b).not(), (r) => not(gt(r.b, r.a))],
  [(c) => c.a.ne(c.b), (r) => not(eq(r.a, r.b))],
  [(c) => c.a.ne(2), (r) => not(eq(r.a, 2))],
  [(c) => c.a.eq(null), () => null],
  [(c) => c.a.in([NaN, 7n]), (r) => or(eq(r.a, NaN), eq(r.a, 7))],
  [(c) => c.a.gt(0).or(c.word.eq("x")).not(), (r) => not(or(gt(r.a, 0), eq(r.word, "x")))],
  [(c) => c.id.gt(300).and(c.a.gt(c.b)), (r) => and(r.id > 300, gt(r.a, r.b))],
  [(c) => c.big.gt(2 ** 53), (r) => gt(r.big, 2 ** 53)],
  [(c) => c.big.gt(c.a), (r) => gt(r.big, r.a)],
  [(c) => c.a.add(c.b).isNull(), (r) => r.a === null || r.b === null],
  [(c) => c.word.orElse("z").gt("x"), (r) => (r.word ?? "z") > "x"],
  [(c) => c.a.gt(0).ifElse(c.b, 2).eq(2), (r) => eq(r.a > 0 ? r.b : 2, 2)],
];

test("conditions follow SQL's null logic, as columns and as terms", () => {
  const before = { ...tuning };
  try {
    for (const simd of [true, false]) {
      Object.assign(tuning, { simd, slabRows: 100 });
      const table = sample();
      for (const [build, model] of CONDITIONS) {
        const ids = (passes) => Uint32Array.from(rows.filter(passes), (row) => row.id);
        assertEquals(valuesOf(table.query(), build), rows.map(model), `${build}`);
        assertEquals(table.query().where(build).rowIDs(), ids(model), `${build}`);
        assertEquals(table.query().whereNot(build).rowIDs(), ids((row) => !model(row)), `${build}`);
      }
    }
  } finally {
    Object.assign(tuning, before);
  }
});

test("arithmetic is JavaScript's", () => {
  const build = (c) => c.a.mul(c.b).sub(1).div(3).abs().round(1);
  const model = strict((a, b) => Math.round(Math.abs((a * b - 1) / 3) * 10) / 10);
  assertEquals(valuesOf(sample().query(), build), rows.map(({ a, b }) => model(a, b)));
});

test("a 64-bit operand beyond 2**53 is an error only where it is used", () => {
  const table = sample();
  const next = (c) => c.big.add(1);
  assertEquals(assertThrows(() => valuesOf(table.query(), next), TableError).code, "INVALID_VALUE");
  assertEquals(valuesOf(table.query().where({ big: { lt: 9 } }), next).slice(0, 2), [6, -2]);
  assertEquals(valuesOf(table.query().limit(2).select("id"), next), [null, 6]);
  const guarded = (c) => c.big.lt(9).ifElse(next(c), 0);
  assertEquals(valuesOf(table.query(), guarded).slice(0, 4), [0, 6, 0, -2]);
  assertEquals(valuesOf(table.query(), (c) => c.big.orElse(0)), rows.map((r) => r.big ?? 0n));
});

test("earlier terms keep the column that derive replaces", () => {
  const query = sample().query().where({ id: { lt: 4 } }).derive((c) => ({ id: c.id.mul(10) }))
    .where({ id: { gt: 5 } }).sortBy(["id", false]).select("id");
  assertEquals(query.clone().toArray().map((row) => row.id), [30, 20, 10]);
  assertEquals(query.sum("id"), 60);
  assertEquals(query.toTable().query().max("id"), 30);
  const odd = sample().query().derive((c) => ({ odd: c.id.mod(2) })).where({ id: 3 });
  assertEquals([...odd.matchRow((row) => row.odd === 1).countBy("odd")], [[1, 1]]);
});

test("columns derived after select join the selection", () => {
  const query = sample().query().select("id", "word");
  query.derive((c) => ({ word: c.id.add(1), gap: c.a.isNull() }));
  assertEquals(query.first(), { id: 0, word: 1, gap: true, __row: 0 });
});

test("a comparison with a value keeps its index", () => {
  const { terms } = sample().query().where((c) => c.a.gt(1).or(c.id.eq(4))).explain();
  assertEquals(terms[0].terms.map((term) => term.access), ["sorted", "key"]);
});

test("chains are not nesting, and shared parts are worked out once", () => {
  const repeat = (times, first, next) => Array.from({ length: times }).reduce(next, first);
  const query = () => sample().query();
  const chain = (c) => repeat(3000, c.id.eq(0), (rest, _, i) => rest.or(c.id.eq(2 * i)));
  assertEquals(query().where(chain).count(), 172);
  assertEquals(valuesOf(query(), chain).filter(Boolean).length, 172);
  assertEquals(valuesOf(query(), (c) => repeat(60, c.id, (x) => x.add(x)))[1], 2 ** 60);
  assertEquals(query().where((c) => repeat(30, c.id.lt(5), (x) => x.or(x).and(x))).count(), 5);
  assertThrows(() => query().where((c) => repeat(65, c.id, (x) => x.neg())), TableError, "64");
});

test("bad expressions are refused when they are built", () => {
  for (
    const [build, message] of [
      [(c) => c.a > c.b, "use gt"],
      [(c) => c.a + 1, "use add"],
      [(c) => c.word.add(1), 'column "word": expected number for add'],
      [(c) => c.a.gt("1"), "for gt"],
      [(c) => c.a.gt(c.word), "for gt"],
      [(c) => c.a, "a boolean expression"],
      [(c) => c.wrod.isNull(), 'did you mean "word"'],
    ]
  ) assertThrows(() => sample().query().where(build), TableError, message);
});

test("update reads the old row, and is all or nothing", () => {
  const table = sample();
  table.query().where({ id: 5 }).update((c) => ({ a: c.b, b: c.a, big: c.big.add(1), word: "z" }));
  assertEquals(table.getRow(5), { id: 5, a: null, b: 7, big: 6n, word: "z" });
  assertThrows(() => table.query().update((c) => ({ a: 1, id: c.id.div(2) })), TableError, "0.5");
  assertEquals(table.getRow(4).a, 2);
});

test("sub-queries, watches, writers and deletes see derived columns", () => {
  const table = sample();
  const query = () =>
    table.query().derive((c) => ({ loud: c.word.upper(), twice: c.id.mul(2) }))
      .where({ twice: { lt: 6 } });
  assertEquals(toCSV(query().select("loud", "twice")), "loud,twice\n,0\nX,2\nY,4\n");
  assertEquals(query().toTable().schema.loud.flags, FLAG_DICT);
  assertEquals(table.query().and(query()).count(), 3);
  const sums = [];
  query().watch((watched) => watched.sum("twice"), (sum) => sums.push(sum));
  assertEquals(query().where({ loud: "Y" }).delete(), 1);
  assertEquals(sums, [6, 2]);
});
