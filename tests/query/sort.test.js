import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_SORTED, OPTIONAL, Table, ZERO_PLUS } from "@colonnade/table";
import { compare, image } from "../model/values.js";
import { ids, range, same, seeded, tableOf, tuned } from "../support.js";

const random = seeded(7);
const oneOf = (...values) => values[random(values.length)];
const word = () => random(2 ** 32);
const letters = (most) => range(random(most), () => oneOf("a", "b", "\0", "é", "\ud83d", "\uffff"));
const listOf = (make) => () => range(random(4), make);

/** A spec and a maker of values, which gets the row. Later rows often need another lane. */
const COLUMNS = {
  constant: [{ type: "u8" }, () => 5],
  bool: [{ type: "bool" }, () => random(2) === 0],
  i16: [{ type: "i16", flags: FLAG_SORTED }, () => random(3000) - 1500],
  i32: [{ type: "i32" }, () => word() | 0],
  u32: [{ type: "u32" }, () => oneOf(0, 2 ** 32 - 1, word() >>> random(32))],
  rising: [{ type: "f64" }, (row) => row],
  widening: [{ type: "f64" }, (row) => random(row * row + 1) - (row > 2500 ? 0.5 : 100)],
  f64: [{ type: "f64" }, () => oneOf(NaN, -0, 0, Infinity, -Infinity, 1 + random(99) / 2 ** 45)],
  f32: [{ type: "f32" }, () => Math.fround(oneOf(NaN, -0, word() / 7, -1 / word()))],
  days: [{ type: "date" }, (row) => new Date((row - random(200)) * 86_400_000)],
  instants: [{ type: "date" }, () => new Date(oneOf(8.64e15, -8.64e15, word() * 999))],
  i64: [{ type: "i64" }, (row) => {
    if (row < 1000) return BigInt(random(50) - 25);
    return row < 2000 ? 2n ** 63n - 1n - BigInt(word()) : BigInt(word() | 0) << BigInt(random(33));
  }],
  u64: [{ type: "u64" }, (row) => BigInt(word()) << BigInt(row < 1000 ? 0 : random(33))],
  text: [{ type: "str" }, () => letters(9).join("")],
  urls: [{ type: "str" }, () => `https://example.com/${"x/".repeat(random(3) * 40)}${random(300)}`],
  bytes: [{ type: "bytes" }, () => Uint8Array.from(range(random(6), () => oneOf(0, 127, 255)))],
  codes: [{ type: "str", flags: FLAG_DICT }, (row) => `k${random(row + 1)}`],
  codedNumbers: [{ type: "num", flags: FLAG_DICT }, () => oneOf(NaN, 0, -0, random(9) - 4.5)],
  tuples: [{ type: "num", cardinality: ZERO_PLUS }, listOf(() => oneOf(0, -1, 2 ** 31 - 1))],
  floatTuples: [{ type: "num", cardinality: ZERO_PLUS }, listOf(() => oneOf(NaN, -0, 0, -0.1))],
  textTuples: [{ type: "str", cardinality: ZERO_PLUS }, listOf(() => letters(3).join(""))],
  codeTuples: [
    { type: "str", flags: FLAG_DICT, cardinality: ZERO_PLUS },
    listOf(() => oneOf("b", "")),
  ],
  vectors: [{ type: "f32vec", cardinality: [3, 3] }, () => range(3, () => random(5) / 2 - 1)],
};

function filled(length, hasNulls) {
  const schema = {};
  for (const [name, [spec]] of Object.entries(COLUMNS)) {
    schema[name] = hasNulls ? { cardinality: OPTIONAL, ...spec } : spec;
  }
  const table = new Table(schema);
  table.addRows(range(length, (row) =>
    Object.fromEntries(
      Object.entries(COLUMNS).map(([name, [, make]]) => {
        const isNull = hasNulls && name !== "vectors" && random(20) === 0;
        return [name, isNull ? null : make(row)];
      }),
    )));
  return table;
}

function plainSort(rows, criteria) {
  const comparators = criteria.map(([name, options]) => (a, b) => {
    if (typeof options === "function") return options(a[name], b[name]);
    const { descending, nulls, locale } = options;
    if (a[name] === null || b[name] === null) {
      return compare(a[name], b[name]) * (nulls === "first" ? 1 : -1);
    }
    return (locale?.compare ?? compare)(a[name], b[name]) * (descending ? -1 : 1);
  });
  return rows
    .toSorted((a, b) => comparators.reduce((order, next) => order || next(a, b), 0))
    .map((row) => row.__row);
}

function check(query, rows, criteria) {
  const expected = plainSort(rows, criteria);
  for (const limit of [Infinity, 1, 5, 150, 1500]) {
    const found = ids(query.sortBy(...criteria).limit(limit));
    same(found, expected.slice(0, limit), `${JSON.stringify(criteria)}, limit ${limit}`);
  }
}

const anyOrder = () => ({ descending: random(2) === 0, nulls: oneOf("first", "last") });
const names = Object.keys(COLUMNS);

for (const isFast of [true, false]) {
  const settings = { slabRows: 500, simd: isFast, generateCode: isFast };
  const test = (name, work) =>
    it(name, () =>
      tuned(settings, () => {
        for (const hasNulls of [false, true]) {
          const table = filled(3000, hasNulls);
          if (hasNulls === isFast) table.compact();
          work(table, table.query().toArray());
        }
      }));

  describe(`sorting, ${isFast ? "with" : "without"} kernels`, () => {
    test("agrees with a plain stable sort for each type", (table, rows) => {
      for (const name of names) {
        for (const descending of [false, true]) {
          check(table.query(), rows, [[name, { ...anyOrder(), descending }]]);
        }
      }
    });

    test("agrees for several keys, on some of the rows", (table) => {
      const query = table.query().where({ i16: { gt: -900 } });
      const rows = query.toArray();
      for (const name of names) {
        const first = oneOf("constant", "bool", "f64", "codedNumbers", "tuples", "urls");
        check(query, rows, [first, name, oneOf(...names)].map((name) => [name, anyOrder()]));
      }
    });

    test("agrees with comparators and collators among the keys", (table, rows) => {
      const locale = new Intl.Collator("en", { sensitivity: "base", numeric: true });
      const byParity = ["i16", (a, b) => (a & 1) - (b & 1)];
      for (const name of ["text", "codes"]) {
        const collated = [name, { ...anyOrder(), locale }];
        check(table.query(), rows, [collated, ["rising", anyOrder()]]);
        check(table.query(), rows, [["bool", anyOrder()], byParity, collated]);
        check(table.query(), rows, [byParity, collated]);
      }
    });

    test("brings every column along", (table, rows) => {
      for (const limit of [10, 700, Infinity]) {
        const query = table.query().sortBy("i32").limit(limit);
        const expected = ids(query).map((id, __row) => ({ ...rows[id], __row }));
        const result = Table.fromBytes(query.toTable().toBytes());
        same(image(result.query().toArray()), image(expected));
      }
    });
  });
}

describe("sorting many rows", () => {
  const sortsAsPlain = (spec, values) => {
    const rows = values.map((v, __row) => ({ v, __row }));
    check(tableOf(spec, values).query(), rows, [["v", anyOrder()]]);
  };

  it("takes the widest digits, and several passes", () => {
    sortsAsPlain({ type: "u16" }, range(70_000, () => random(2 ** 16)));
    sortsAsPlain({ type: "f64" }, range(70_000, () => (word() / 2 ** 32) ** 9));
  });

  it("copes with a large dictionary", () => {
    sortsAsPlain({ type: "str", flags: FLAG_DICT }, range(40_000, () => `${word()}`));
  });

  it("copes with texts of which each begins the one before", () => {
    sortsAsPlain({ type: "str" }, range(3000, (i) => "a".repeat(4 * (3000 - i))));
  });
});
