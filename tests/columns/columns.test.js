import { describe, it } from "node:test";
import { assertEquals } from "@std/assert";
import {
  createTable,
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  FLAG_UNIQUE,
  ONE_PLUS,
  OPTIONAL,
  Table,
  ZERO_PLUS,
} from "@colonnade/table";
import { ids, range, refused, same, tableOf, tuned } from "../support.js";

describe("specs", () => {
  it("get their cardinality and flags filled in", () => {
    assertEquals(new Table({ a: { type: "u8" } }).schema, {
      a: { cardinality: [1, 1], flags: 0, type: "u8" },
    });
  });

  it("are refused by what is wrong with them", () => {
    for (
      const [spec, part] of [
        [{ type: "strr" }, '"str"'],
        [{}, "undefined"],
        ["u8", "a spec"],
        [{ type: "u8", cardinality: [1, 2] }, "[1, 1] or [0, 1]"],
        [{ type: "num", cardinality: [2, 1] }, "min <= max"],
        [{ type: "num", cardinality: [0, 0] }, "max >= 1"],
        [{ type: "f32vec", cardinality: [1, 3] }, "[n, n]"],
        [{ type: "f32vec", cardinality: [0, 3] }, "a default"],
        [{ type: "str", cardinality: ZERO_PLUS, flags: FLAG_RLE }, "RLE not supported"],
        [{ type: "str", cardinality: ZERO_PLUS, flags: FLAG_KEY }, "KEY not supported"],
        [{ type: "u8vec", cardinality: [2, 2], flags: FLAG_SORTED }, "SORTED not supported"],
        [{ type: "u8", flags: FLAG_DICT }, "DICT not supported on u8"],
        [{ type: "json", flags: FLAG_BITMAP }, "BITMAP not supported on json"],
        [{ type: "u8", flags: 1 << 16 }, "0x10000"],
        [{ type: "u8", flags: "2" }, "FLAG_*"],
        [{ type: "u8", default: 256 }, "256 does not fit"],
        [{ type: "u8vec", cardinality: [2, 2], default: [1, 1.5] }, "1.5 does not fit"],
        [{ type: "f32", opts: { prec: -1 } }, "opts.prec"],
        [{ type: "f32", flags: FLAG_KEY, opts: { prec: 1 } }, "merges keys"],
        [{ type: "u8", opts: { values: ["a"] } }, "str column"],
        [{ type: "str", opts: { values: [] } }, "list of strings"],
        [{ type: "str", opts: { format() {} } }, "JSON data"],
      ]
    ) {
      same(refused(() => new Table({ a: spec }), "INVALID_SCHEMA", part).column, "a");
      refused(() => new Table({}).validateColumnSpec("a", spec), "INVALID_SCHEMA", part);
    }
    refused(() => new Table({ __row: { type: "u8" } }), "INVALID_SCHEMA", '"__"');
    refused(() => new Table(null), "INVALID_SCHEMA");
    refused(() => new Table({}, { onQuery: 1 }), "INVALID_SCHEMA", "onQuery");
  });
});

describe("values", () => {
  it("are never coerced, in small batches or large", () => {
    for (
      const [spec, good, ...bad] of [
        [{ type: "u8" }, 1, 256, -1, 1.7, "1", NaN, true, 1n, null, [1]],
        [{ type: "i32" }, 1, 2 ** 31, Infinity],
        [{ type: "num" }, 1, "5", {}],
        [{ type: "num", flags: FLAG_DICT }, 1, "1"],
        [{ type: "str", flags: FLAG_DICT }, "a", 5, ["a"]],
        [{ type: "str", opts: { values: ["a", "b"] } }, "a", "c"],
        [{ type: "str", cardinality: ONE_PLUS }, ["a"], [], "a", ["a", null], [1]],
        [{ type: "u8vec", cardinality: [2, 2] }, [1, 2], [1], [1, 256], 1, Float32Array.of(1, 1.5)],
        [{ type: "bool" }, true, 1, "true"],
        [{ type: "date" }, new Date(0), 0, "1970-01-01", new Date(NaN)],
        [{ type: "i64" }, 1n, 1, 2n ** 63n],
        [{ type: "u64" }, 1n, -1n, 2n ** 64n],
        [{ type: "bytes" }, Uint8Array.of(1), [1], "AQ=="],
        [{ type: "json" }, {}, NaN, { a: undefined }, [new Date(0)], 1n, () => {}],
      ]
    ) {
      for (const value of bad) {
        for (const count of [1, 300]) {
          const table = tableOf(spec, [good]);
          const before = JSON.stringify(table);
          const rows = [...range(count, () => ({ v: good })), { v: value }];
          const error = refused(() => table.addRows(rows), "INVALID_VALUE");
          same([error.column, error.row], ["v", count + 1]);
          refused(() => table.addRow({ v: value }), "INVALID_VALUE");
          refused(() => table.validateRow({ v: value }), "INVALID_VALUE");
          same(JSON.stringify(table), before);
        }
      }
    }
  });

  it("are refused with column, row, value and expectation", () => {
    const table = new Table({ age: { type: "u8" } });
    table.addRows(range(41, (age) => ({ age })));
    same(
      refused(() => table.addRow({ age: 300 }), "INVALID_VALUE").message,
      'column "age", row 41: 300 does not fit u8 (0..255)',
    );
  });

  it("must come in row objects", () => {
    const table = new Table({ v: { type: "u8", default: 1 } });
    for (const row of [null, 5, [1]]) {
      same(
        refused(
          () => table.addRows([...range(300, () => ({})), row]),
          "INVALID_VALUE",
          "row object",
        ).row,
        300,
      );
    }
    refused(() => table.addRows({ v: 1 }), "INVALID_INPUT", "iterable");
    const cyclic = {};
    cyclic.self = [cyclic, cyclic];
    refused(() => tableOf({ type: "json" }, [cyclic]), "INVALID_VALUE");
  });

  it("keep NaN, infinities and -0, and round in f32", () => {
    const odd = [NaN, Infinity, -Infinity, -0, 0];
    for (const spec of [{ type: "f32" }, { type: "num" }, { type: "num", flags: FLAG_DICT }]) {
      same([...tableOf(spec, odd).columns.v], odd);
    }
    same([...tableOf({ type: "f32" }, [0.1]).columns.v], [Math.fround(0.1)]);
    same([...tableOf({ type: "i8" }, [-0]).columns.v], [0]);
  });

  it("drop repeats before their count is checked, under FLAG_UNIQUE", () => {
    same(
      tableOf({ type: "str", cardinality: [1, 2], flags: FLAG_UNIQUE }, [["b", "a", "b"]]).getRow(
        0,
      ),
      { v: ["b", "a"] },
    );
  });

  it("are shared with the caller neither going in nor coming out", () => {
    for (
      const [spec, make, spoil] of [
        [{ type: "num", cardinality: ZERO_PLUS }, () => [1, 2], (v) => v.push(3)],
        [{ type: "u8vec", cardinality: [2, 2] }, () => Uint8Array.of(1, 2), (v) => v.fill(9)],
        [{ type: "bytes" }, () => Uint8Array.of(1, 2), (v) => v.fill(9)],
        [{ type: "date" }, () => new Date(5), (v) => v.setTime(9)],
        [{ type: "json" }, () => ({ a: [1] }), (v) => v.a.push(2)],
      ]
    ) {
      const [given, fallback] = [make(), make()];
      const table = tableOf({ ...spec, default: fallback }, [given, null]);
      [given, fallback, table.schema.v.default, ...table.columns.v].forEach(spoil);
      table.query().matchColumn("v", spoil).count();
      table.addRow({});
      same([...table.columns.v, table.schema.v.default], range(4, make));
    }
  });

  it("are read from an iterator that reuses its row", () => {
    function* rows() {
      const row = { v: [0] };
      for (; row.v[0] < 3; row.v[0]++) yield row;
    }
    const table = new Table({ v: { type: "num", cardinality: ONE_PLUS } });
    table.addRows(rows());
    same([...table.columns.v], [[0], [1], [2]]);
    same([...Table.from(rows()).columns.v], [[0], [1], [2]]);
  });

  it("widen their codes as a dictionary grows", () => {
    const values = range(70_000, (i) => `v${i}`);
    const table = tableOf({ type: "str", flags: FLAG_DICT | FLAG_BITMAP }, values);
    table.patchRow(3, { v: "v69999" });
    same(ids(table.query().where("v", ["v69999", "v300"])), [3, 300, 69_999]);
    same(table.columns.v.toArray(), values.with(3, "v69999"));
  });
});

describe("addBatch", () => {
  const create = () =>
    new Table({
      n: { type: "u8" },
      at: { type: "f32vec", cardinality: [2, 2] },
      note: { type: "str", cardinality: OPTIONAL },
    });

  it("takes typed arrays and flat vectors, and copies them", () => {
    const table = create();
    const n = Uint8Array.from(range(20));
    table.addBatch({ n, at: Float64Array.from(range(40)), ignored: [] });
    n.fill(0);
    same(table.getRow(19), { n: 19, at: Float32Array.of(38, 39), note: null });
  });

  it("refuses misfits and uneven columns", () => {
    const table = create();
    same(
      refused(
        () => table.addBatch({ n: Int16Array.from(range(20, (i) => 250 + i)), at: range(40) }),
        "INVALID_VALUE",
        "256",
      ).row,
      6,
    );
    refused(
      () => table.addBatch({ n: [1, 2], at: [1, 2, 3] }),
      "INVALID_VALUE",
      "4 values",
      "found 3",
    );
    same(refused(() => table.addBatch({ n: [1, 2], at: [1, 2, 3, "4"] }), "INVALID_VALUE").row, 1);
    refused(() => table.addBatch({ n: [1] }), "INVALID_VALUE", "required");
    refused(() => table.addBatch({ n: 1 }), "INVALID_VALUE", "an array");
    refused(() => table.addBatch({ nn: [1] }), "UNKNOWN_COLUMN", '"n"');
    same(table.length, 0);
  });
});

describe("rows", () => {
  const table = createTable({ a: { type: "u8" }, b: { type: "str", default: "x" } });
  table.addRows(range(4, (a) => ({ a, other: 1 })));

  it("are read whole or in part, by position", () => {
    same(table.getRow(1, true, true), { a: 1, b: "x", __row: 1 });
    same([-1, 4, 0.5, NaN, "1"].map((i) => table.getRow(i, false)), range(5, () => undefined));
    same(table.getPartialRow(2, ["a"], true, true), { a: 2, __row: 2 });
    same([...table.getRows(-2, 1)], [{ a: 0, b: "x" }]);
    same([...table.getPartialRows(["b"], 3, 99, true)], [{ b: "x", __row: 3 }]);
    same([...table.getRows(3, 1)], []);
    same([table.columns.a.getRow(3), table.columns.a.getRow(4)], [3, undefined]);
    same(table.indexOf("c", 1), -1);
    refused(() => table.getPartialRow(0, ["c"]), "UNKNOWN_COLUMN");
    refused(() => table.slice("1"), "INVALID_INPUT", "position");
    refused(() => table.removeRow(4), "ROW_OUT_OF_RANGE", "0 to 3", "4");
  });

  it("leave an empty table with the same schema", () => {
    same([table.empty().length, table.empty().schema], [0, table.schema]);
  });

  it("have names that stay text in generated code", () => {
    const names = [
      '"]; globalThis.leak = 1; //',
      "${globalThis.leak = 1}",
      "\u2028",
      "\\",
      "0",
      "hasOwnProperty",
    ];
    const odd = new Table(
      Object.fromEntries(names.map((name) => [name, { type: "u8", default: 7 }])),
    );
    odd.addRows(range(300, () => ({ [names[0]]: 1 })));
    same(odd.getRow(299), Object.fromEntries(names.map((name, i) => [name, i === 0 ? 1 : 7])));
    same(globalThis.leak, undefined);
  });

  it("exist without columns", () => {
    const bare = new Table({});
    bare.addRows(range(300, () => ({})));
    same([Table.load(bare.toJSON()).length, Table.fromBytes(bare.toBytes()).query().count()], [
      300,
      300,
    ]);
  });
});

describe("a column", () => {
  it("finds the range of a value by binary search", () => {
    tuned({ slabRows: 2 }, () => {
      const { v } =
        tableOf({ type: "f32", cardinality: OPTIONAL }, [null, 0.1, 0.1, 3, 3, 3, 9, NaN]).columns;
      same([null, 0.1, 3, 4, -1, NaN].map((value) => v.equalRange(value)), [
        [0, 1],
        [1, 3],
        [3, 6],
        [6, 6],
        [1, 1],
        [7, 8],
      ]);
      same(v.equalRange(3, 4, 5), [4, 5]);
      same(tableOf({ type: "u8" }, [1, 2]).columns.v.equalRange(1.5), [1, 1]);
      same(tableOf({ type: "str", flags: FLAG_DICT }, ["a", "c"]).columns.v.equalRange("b"), [
        1,
        1,
      ]);
      refused(() => v.equalRange("3"), "INVALID_QUERY");
    });
  });

  it("replaces nulls and whole tuples, and refuses a misfit", () => {
    const { v } =
      tableOf({ type: "str", cardinality: ZERO_PLUS }, [null, ["a", "b"], ["a"]]).columns;
    same([v.replaceValue(null, []), v.replaceValue(["a"], ["c"]), v.replaceValue("z", "y")], [
      true,
      true,
      false,
    ]);
    refused(() => v.replaceValue("a", 1), "INVALID_VALUE");
    same([...v], [[], ["a", "b"], ["c"]]);
  });

  it("says so once it has been removed", () => {
    const table = tableOf({ type: "u8" }, [1]);
    const { v } = table.columns;
    table.removeColumn("v");
    refused(() => v.getRow(0), "UNKNOWN_COLUMN");
  });
});
