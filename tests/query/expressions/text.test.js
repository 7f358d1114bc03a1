import { describe, it } from "node:test";
import { assertEquals, assertThrows } from "@std/assert";
import { FLAG_DICT, Table } from "@colonnade/table";

const ASCII = ["", " ", "@AZ[`az{", "\t Ab c\r\n", "\x1fa\x7f", "banana", null, "an", "\va\f"];
const OTHER = ["Straße", "ΟΔΟΣ", "İ", "\u00a0é\ufeff", "a😀n", "\ud83d"];

/** A method with its arguments, and JavaScript's name for it if that differs. */
const CALLS = [
  ["lower", [], "toLowerCase"],
  ["upper", [], "toUpperCase"],
  ["trim", []],
  ...[[1], [0, 2], [-2], [1, -1], [3, 1], [-99, 99]].map((range) => ["slice", range]),
  ["concat", ["-", "\ude00"]],
  ...["", "an", "a", "\ud83d"].flatMap((part) => [
    ["contains", [part], "includes"],
    ["startsWith", [part]],
    ["endsWith", [part]],
  ]),
];

function check(query, build, expected, label) {
  const rows = [...query.derive((c) => ({ out: build(c) }))];
  assertEquals(rows.map((row) => row.out), rows.map(expected), label);
}

describe("text expressions", () => {
  for (const flags of [0, FLAG_DICT]) {
    for (const [name, strings] of [["ASCII", ASCII], ["any text", [...ASCII, ...OTHER]]]) {
      it(`give JavaScript's results on ${name}, with flags ${flags}`, () => {
        const spec = { type: "str", cardinality: [0, 1], flags };
        const table = new Table({ a: spec, b: spec, n: { type: "u8" } });
        table.addRows(strings.flatMap((a) => strings.map((b, n) => ({ a, b, n }))));
        for (const query of [() => table.query(), () => table.query().where("n", 7)]) {
          for (const [method, values, own = method] of CALLS) {
            const expected = ({ a }) => a?.[own](...values) ?? null;
            check(query(), (c) => c.a[method](...values), expected, `${method}(${values})`);
          }
          check(query(), (c) => c.a.length(), ({ a }) => a?.length ?? null);
          for (const method of ["concat", "contains", "startsWith", "endsWith"]) {
            const own = method.replace("contains", "includes");
            const expected = ({ a, b }) => a === null || b === null ? null : a[own](b);
            check(query(), (c) => c.a[method](c.b), expected, method);
          }
        }
      });
    }
  }

  it("refuse a position that is no whole number", () => {
    const query = new Table({ a: { type: "str" } }).query();
    const error = assertThrows(() => query.derive((c) => ({ out: c.a.slice(0.5) })));
    assertEquals(error.code, "INVALID_QUERY");
  });
});
