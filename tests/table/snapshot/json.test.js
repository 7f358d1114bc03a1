import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_RLE, OPTIONAL, Table, ZERO_PLUS } from "@colonnade/table";
import { everyKind, everyKindRows } from "../../every_kind.js";
import { fixture, loadsOrRefuses, range, refused, same, seeded, tableOf } from "../../support.js";

const snapshotOf = (spec, column, length) => ({
  schema: { v: spec },
  columns: { v: column },
  length,
});

describe("JSON snapshots", () => {
  it("of format 1 open whole", () => {
    const table = Table.load(readFileSync(fixture("format-1.json"), "utf8"));
    same([[...table], table.schema], [everyKindRows(12), everyKind(0).schema]);
  });

  it("spell what JSON lacks", () => {
    for (
      const [spec, values, expected] of [
        [{ type: "num", flags: FLAG_RLE }, [NaN, NaN, 0, -0], ["NaN", 2, 0, 1, "-0", 1]],
        [{ type: "u8", cardinality: OPTIONAL, flags: FLAG_RLE }, [null, null, 1], [null, 2, 1, 1]],
        [{ type: "bool", flags: FLAG_RLE }, [true, true], [true, 2]],
        [{ type: "date" }, [new Date(1)], ["1970-01-01T00:00:00.001Z"]],
        [{ type: "i64" }, [-5n], ["-5"]],
        [{ type: "bytes" }, [Uint8Array.of(255)], ["/w=="]],
        [{ type: "f64", opts: { prec: 1 } }, [-0.04, 1.26, Infinity], [0, 1.3, "Infinity"]],
      ]
    ) same(tableOf(spec, values).columns.v.toJSON(), { values: expected });
    same(
      [0.1, -Infinity].map((value) =>
        tableOf({ type: "f32", default: value }, []).toJSON().schema.v.default
      ),
      [0.1, "-Infinity"],
    );
  });

  it("of a slice reveal nothing from outside it", () => {
    for (const flags of [0, FLAG_DICT]) {
      const table = tableOf({ type: "str", cardinality: OPTIONAL, flags }, [
        "secret",
        null,
        "c",
        "b",
        "c",
        "secret",
      ]);
      table.compact();
      const slice = table.slice(1, 5);
      same(
        [JSON.stringify(slice), String.fromCharCode(...slice.toBytes())].join().includes("secret"),
        false,
      );
    }
  });

  it("have codes in order of insertion until reindex", () => {
    const table = tableOf({ type: "str", flags: FLAG_DICT }, ["gone", "a", "b", "b"]);
    table.removeRow(0);
    same(table.toJSON().columns.v, { dict: { index: ["a", "b"], next: 2 }, values: [0, 1, 1] });
    table.reindex();
    same(table.toJSON().columns.v, { dict: { index: ["b", "a"], next: 2 }, values: [1, 0, 0] });
  });

  it("may be edited by hand", () => {
    const edited = snapshotOf({ type: "str", flags: FLAG_DICT }, {
      dict: { index: [null, "a", "unused", "a"], next: 9 },
      values: [3, 1],
    }, 2);
    same([...Table.load(`\uFEFF${JSON.stringify({ version: 1, ...edited })}`).columns.v], [
      "a",
      "a",
    ]);
    same([
      ...Table.load(
        snapshotOf({ type: "date" }, { values: ["2024-02-29", "2024-01-01T10:00+02:00"] }, 2),
      ).columns.v,
    ], [new Date("2024-02-29Z"), new Date("2024-01-01T08:00Z")]);
  });

  it("share nothing with the table", () => {
    const given = snapshotOf(
      { type: "num", cardinality: [0, 3], default: [1] },
      { values: [[2]] },
      1,
    );
    const table = Table.load(given);
    for (const { schema, columns } of [given, table.toJSON()]) {
      for (const list of [schema.v.default, schema.v.cardinality, columns.v.values[0]]) {
        list.push(9);
      }
    }
    same(
      table.toJSON(),
      snapshotOf(
        { type: "num", cardinality: [0, 3], flags: 0, default: [1] },
        { values: [[2]] },
        1,
      ),
    );
  });

  it("are refused with the column and row", () => {
    const dict = { index: ["a", null], next: 2 };
    const packedCodes =
      tableOf({ type: "str", flags: FLAG_DICT | FLAG_RLE }, ["a", "b"]).columns.v.toJSON().values;
    for (
      const [spec, column, row] of [
        [{ type: "u8" }, { values: [1, 256] }, 1],
        [{ type: "u8" }, { values: [1, null] }, 1],
        [{ type: "u8" }, { values: [1, 2, 3] }, 2],
        [{ type: "f64" }, { values: [1, "2"] }, 1],
        [{ type: "u8vec", cardinality: [2, 2] }, { values: [1, 2, 3, -1] }, 1],
        [{ type: "f32vec", cardinality: [2, 2], flags: FLAG_RLE }, { values: [1, 3, "x", 1] }, 1],
        [{ type: "date" }, { values: ["2024-01-01", "2023-02-29"] }, 1],
        [{ type: "date" }, { values: ["03/04/2024", "2024-01-01"] }, 0],
        [{ type: "i64" }, { values: ["1", 2 ** 60] }, 1],
        [{ type: "bytes" }, { values: ["", "*"] }, 1],
        [{ type: "str", flags: FLAG_DICT }, { dict, values: [0, 1] }, 1],
        [{ type: "str", flags: FLAG_DICT }, { dict, values: [0, "0"] }, 1],
        [
          { type: "str", flags: FLAG_DICT, cardinality: ZERO_PLUS },
          { dict, values: [[0], [2]] },
          1,
        ],
        [{ type: "str", flags: FLAG_DICT | FLAG_RLE }, {
          dict: { index: ["a"] },
          values: packedCodes,
        }, 1],
        [{ type: "str", flags: FLAG_DICT }, { values: [0, 0] }],
        [{ type: "str" }, { dict, values: ["a", "a"] }],
        [{ type: "str", flags: FLAG_RLE }, { values: ["a", 1, "b"] }, 1],
        [{ type: "str", flags: FLAG_RLE }, { values: ["a", 3, "b", -1] }, 3],
        [{ type: "str", flags: FLAG_RLE }, { values: ["a", 2e9] }],
        [{ type: "u8", flags: FLAG_RLE }, { values: [255, 255, 255, 255, 57, 27, 248] }],
        [{ type: "u8", flags: FLAG_RLE }, { values: [0, 0, 0, 2, 57, 27, 248] }],
        [
          { type: "u16", flags: FLAG_RLE },
          tableOf({ type: "u8", flags: FLAG_RLE }, [1, 2]).columns.v.toJSON(),
        ],
        [{ type: "unknown" }, { values: [1, 2] }],
        [{ type: "u8" }, undefined],
      ]
    ) {
      const error = refused(() => Table.load(snapshotOf(spec, column, 2)), "INVALID_SNAPSHOT");
      same([error.column, error.row], ["v", row]);
    }
    const empty = { schema: {}, columns: {}, length: 0 };
    refused(() => Table.load({ ...empty, version: 2 }), "INVALID_SNAPSHOT", "version 2");
    refused(() => Table.load({ ...empty, version: 3 }), "INVALID_SNAPSHOT", "newer release");
    for (
      const bad of ["{", "[]", null, { ...empty, length: -1 }, {
        ...empty,
        columns: { stray: { values: [] } },
      }]
    ) {
      refused(() => Table.load(bad), "INVALID_SNAPSHOT");
    }
  });

  it("that claim too many cells are refused before any is made", () => {
    const huge = snapshotOf({ type: "str", flags: FLAG_RLE }, { values: ["a", 2e9] }, 2e9);
    refused(() => Table.load(JSON.stringify(huge)), "LIMIT_EXCEEDED", "maxCells");
    refused(() => Table.load({ schema: {}, columns: {}, length: 2e9 }), "LIMIT_EXCEEDED");
    for (
      const spec of [{ type: "u8vec", cardinality: [3, 3] }, {
        type: "num",
        cardinality: ZERO_PLUS,
      }]
    ) {
      const table = tableOf(spec, [[1, 2, 3], [4, 5, 6]]);
      for (
        const load of [
          (maxCells) => Table.load(table.toJSON(), { maxCells }),
          (maxCells) => Table.fromBytes(table.toBytes(), { maxCells }),
        ]
      ) {
        same(load(6).length, 2);
        refused(() => load(5), "LIMIT_EXCEEDED");
        refused(() => load(NaN), "INVALID_INPUT");
      }
    }
  });

  it("load or are refused, however they are mangled", () => {
    const below = seeded(1);
    const junk = [
      null,
      -1,
      0,
      1,
      2,
      8,
      255,
      1.5,
      2e9,
      1e308,
      "",
      "NaN",
      "str",
      "__proto__",
      true,
      [],
      {},
      [[]],
      [0, 4e9],
      undefined,
    ];
    const { schema, columns, length } = everyKind(12).toJSON();
    const names = Object.keys(schema);
    const outcomes = range(6000, () => {
      const name = names[below(names.length)];
      const snapshot = structuredClone(snapshotOf(schema[name], columns[name], length));
      for (let edits = 1 + below(2), holder = snapshot; edits > 0;) {
        const keys = Object.keys(holder);
        const key = keys[below(keys.length)] ?? 0;
        if (typeof holder[key] === "object" && holder[key] !== null && below(8) > 0) {
          holder = holder[key];
        } else {[holder[key], holder, edits] = [
            structuredClone(junk[below(junk.length)]),
            snapshot,
            edits - 1,
          ];}
      }
      return loadsOrRefuses(() => Table.load(snapshot, { maxCells: 10_000 }));
    });
    same(new Set(outcomes), new Set([true, false]));
  });
});
