import { describe, it } from "node:test";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { FLAG_DICT, Table } from "@colonnade/table";
import { tuning } from "../../../internal/limits.ts";

const derived = (query, build) => [...query.derive((c) => ({ out: build(c) }))].map((r) => r.out);
const listOf = (length, item) => Array.from({ length }, (_, i) => item(i));

describe("tuple expressions", () => {
  const cases = [
    ["str", 0, ["a", "b", ""]],
    ["str", FLAG_DICT, ["a", "b", ""]],
    ["num", 0, [0.5, NaN, 3]],
    ["num", FLAG_DICT, [7, 8, 9]],
  ];
  for (const [type, flags, values] of cases) {
    it(`count and find elements of ${type}, with flags ${flags}`, () => {
      const table = new Table({
        list: { type, flags, cardinality: [0, 9] },
        one: { type },
        n: { type: "u8" },
      });
      const rowAt = (i) => ({ list: values.slice(i % 2, i % 4), one: values[i % 3], n: i % 5 });
      table.addRows(listOf(60, rowAt));
      for (const query of [() => table.query(), () => table.query().where("n", 2)]) {
        const check = (build, of) => assertEquals(derived(query(), build), [...query()].map(of));
        check((c) => c.list.length(), ({ list }) => list?.length ?? null);
        check((c) => c.list.has(values[1]), ({ list }) => list?.includes(values[1]) ?? null);
        check((c) => c.list.has(c.one), ({ list, one }) => list?.includes(one) ?? null);
      }
    });
  }
});

describe("vector expressions", () => {
  const dot = (a, b) => [...a].reduce((sum, x, i) => sum + x * b[i], 0);
  const MEASURES = {
    dot,
    distance: (a, b) => Math.hypot(...[...a].map((x, i) => x - b[i])),
    cosine: (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
  };
  const tableOf = (type, width, length) => {
    const vector = (type) => ({ type: `${type}vec`, cardinality: [width, width] });
    const table = new Table({ a: vector(type), b: vector("f32"), n: { type: "u8" } });
    const component = (i) => type[0] === "f" ? Math.sin(i) : 1 + i * 37 % 100;
    table.addRows(listOf(length, (row) => ({
      a: listOf(width, (i) => component(row * width + i)),
      b: listOf(width, (i) => Math.cos(row + i)),
      n: row % 3,
    })));
    return table;
  };

  function withoutSIMD(work) {
    tuning.simd = false;
    try {
      return work();
    } finally {
      tuning.simd = true;
    }
  }

  for (const type of ["f32", "f64", "i8", "u8", "i16", "u16", "i32", "u32"]) {
    it(`measure ${type} in doubles, with the same bits without SIMD`, () => {
      for (
        const [width, length] of [[2, 9], [8, 9], [131, 70], ...type === "f32" ? [[16385, 2]] : []]
      ) {
        const table = tableOf(type, width, length);
        const value = listOf(width, (i) => 0.1 * i - 0.7);
        for (const [name, measure] of Object.entries(MEASURES)) {
          for (const isColumn of [false, true]) {
            const query = () => isColumn ? table.query().where("n", 1) : table.query();
            const run = () => derived(query(), (c) => c.a[name](isColumn ? c.b : value));
            const found = run();
            assertEquals(withoutSIMD(run), found);
            [...query()].forEach(({ a, b }, i) => {
              const expected = measure(a, isColumn ? b : value);
              assert(Math.abs(found[i] - expected) <= 1e-9 * (1 + Math.abs(expected)), name);
            });
          }
        }
      }
    });
  }

  it("give a cosine of 1 for the same direction, and NaN for none", () => {
    const table = new Table({ a: { type: "f64vec", cardinality: [2, 2] } });
    table.addRows([{ a: [0.1, 0.7] }, { a: [2 ** 400, 0] }, { a: [0, 0] }]);
    assertEquals(derived(table.query(), (c) => c.a.cosine(c.a)), [1, 1, NaN]);
  });

  it("refuse a vector of another length", () => {
    for (const other of [[1, 2], [1, 2, "3"], 4]) {
      const build = () => tableOf("f32", 3, 0).query().derive((c) => ({ out: c.a.dot(other) }));
      assertEquals(assertThrows(build).code, "INVALID_QUERY");
    }
  });
});
