import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import * as arrow from "apache-arrow";
import { FLAG_DICT, Table } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { everyKind } from "../every_kind.js";
import { dataset, refused, same, tableOf } from "../support.js";

const item = (type) => new arrow.Field("item", type, true);

describe("Arrow", () => {
  it("round-trips rows, types and flags", () => {
    for (
      const table of [
        everyKind(0),
        everyKind(1),
        everyKind(300),
        tableOf({ type: "str", flags: FLAG_DICT }, ["__proto__", "\uFEFFa", "constructor"]),
      ]
    ) {
      const copy = fromArrow(Buffer.concat([Buffer.of(0), toArrow(table)]).subarray(1));
      same([[...copy], copy.schema], [[...table], table.schema]);
    }
  });

  it("is read by apache-arrow", () => {
    const table = everyKind(12);
    const theirs = arrow.tableFromIPC(toArrow(table));
    same(`${theirs.getChild("choice").type}`, "Dictionary<Int32, Utf8>");
    for (const [name, { type }] of Object.entries(table.schema)) {
      const read = (value) => {
        if (value instanceof arrow.Vector) {
          return type.endsWith("vec") ? value.toArray() : [...value];
        }
        return value === null
          ? null
          : type === "date"
          ? new Date(value)
          : type === "json"
          ? JSON.parse(value)
          : value;
      };
      same([...theirs.getChild(name)].map(read), [...table.columns[name]]);
    }
  });

  it("from apache-arrow is read, as a stream or a file, in several batches", () => {
    const columns = {
      n: [new arrow.Int16(), [1, null, -3], "i16"],
      big: [new arrow.Uint64(), [2n ** 64n - 1n, 0n, 1n], "u64"],
      holes: [new arrow.Int64(), [null, -(2n ** 63n), 1n], "i64"],
      word: [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), ["b", "a", "b"], "str"],
      maybe: [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), ["b", null, "b"], "str"],
      yes: [new arrow.Bool(), [true, null, false], "bool"],
      day: [new arrow.DateDay(), [new Date(864e5), null, new Date(0)], "date"],
      at: [new arrow.TimestampMicrosecond(), [new Date(-5), null, new Date(1.7e12)], "date"],
      list: [new arrow.List(item(new arrow.Uint8())), [[1, 2], null, []], "num"],
      words: [new arrow.List(item(new arrow.Utf8())), [["a"], ["b", "c"], []], "str"],
      gaps: [new arrow.List(item(new arrow.Float64())), [[1, null], [], []], "json"],
      point: [
        new arrow.FixedSizeList(2, item(new arrow.Float32())),
        [1, 2, 3].map((n) => Float32Array.of(n, 0)),
        "f32vec",
      ],
      record: [new arrow.Struct([new arrow.Field("x", new arrow.Int32())]), [
        { x: 1 },
        { x: 2 },
        null,
      ], "json"],
      blob: [new arrow.Binary(), [Uint8Array.of(1), null, Uint8Array.of()], "bytes"],
    };
    const theirs = new arrow.Table(
      Object.fromEntries(
        Object.entries(columns).map((
          [name, [type, values]],
        ) => [name, arrow.vectorFromArray(values, type)]),
      ),
    );
    for (const format of ["stream", "file"]) {
      const table = fromArrow(arrow.tableToIPC(theirs.concat(theirs.slice(1)), format));
      for (const [name, [, values, type]] of Object.entries(columns)) {
        same([name, table.schema[name].type, [...table.columns[name]]], [name, type, [
          ...values,
          ...values.slice(1),
        ]]);
      }
    }
    const schema = { at: { type: "i64", default: 0n }, n: { type: "i64", default: 0n } };
    same(fromArrow(arrow.tableToIPC(theirs), { schema }).getPartialRow(0, ["at", "n"]), {
      at: -5000n,
      n: 1n,
    });
  });

  it("rounds no whole decimal", () => {
    const type = new arrow.Decimal(0, 20, 128);
    const data = new Uint32Array(BigInt64Array.of(2n ** 53n + 1n, 0n, -1n, -1n).buffer);
    const theirs = new arrow.Table({
      d: arrow.makeVector(arrow.makeData({ type, length: 2, data })),
    });
    same([...fromArrow(arrow.tableToIPC(theirs)).columns.d], [2n ** 53n + 1n, -1n]);
  });

  it("reads a real file as apache-arrow does", () => {
    const bytes = readFileSync(dataset("flights-200k.arrow"));
    same(
      fromArrow(bytes).columns.delay.toArray(),
      arrow.tableFromIPC(bytes).getChild("delay").toArray(),
    );
  });

  it("refuses what it cannot read or write", () => {
    const bytes = toArrow(Table.from([{ a: 1 }, { a: 300 }]));
    same(
      refused(() => fromArrow(bytes.subarray(0, -20)), "INVALID_INPUT", "Arrow").cause instanceof
        Error,
      true,
    );
    for (const bad of [new Uint8Array(), Buffer.from("a,b\n1,2\n3,4\n"), "text"]) {
      refused(() => fromArrow(bad), "INVALID_INPUT");
    }
    refused(() => fromArrow(bytes, { maxCells: 1 }), "LIMIT_EXCEEDED");
    same(
      refused(() => fromArrow(bytes, { schema: { a: { type: "u8" } } }), "INVALID_VALUE").row,
      1,
    );
    refused(() => toArrow(Table.from([{ a: "\ud800" }])), "INVALID_VALUE", "surrogate");
  });
});
