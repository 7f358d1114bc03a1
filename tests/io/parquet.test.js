import { readFileSync, writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import { FLAG_DICT, Table } from "@colonnade/table";
import { fromParquet, toParquet } from "@colonnade/table/parquet";
import { withDuckDB } from "../duckdb.js";
import { everyKind } from "../every_kind.js";
import { inTemporaryFolder, range, rejected, same, tableOf } from "../support.js";

describe("Parquet", () => {
  it("round-trips rows, types and flags", async () => {
    const odd = [
      tableOf(
        { type: "str", flags: FLAG_DICT },
        range(40, (i) => ["__proto__", "\uFEFFa", ""][i % 3]),
      ),
      tableOf({ type: "f64" }, range(40, (i) => [0, -0, NaN][i % 3])),
      Table.from([{ "a.b": 1, "": [1], constructor: "x" }]),
    ];
    for (const table of [everyKind(0), everyKind(1), everyKind(300), ...odd]) {
      const copy = await fromParquet(await toParquet(table));
      same([[...copy], copy.schema], [[...table], table.schema]);
    }
  });

  it("is read by DuckDB", () =>
    inTemporaryFolder((pathOf) =>
      withDuckDB(async (sql) => {
        const table = everyKind(300);
        writeFileSync(pathOf("ours.parquet"), await toParquet(table));
        const rows = await sql(`from '${pathOf("ours.parquet")}'`);
        Object.entries(table.schema).forEach(([name, { type }], column) => {
          const theirs = rows.map(({ [column]: value }) =>
            value === null
              ? null
              : type === "json"
              ? JSON.parse(value)
              : type === "bytes"
              ? Uint8Array.from(value)
              : value
          );
          same([name, theirs], [
            name,
            [...table.columns[name]].map((value) => type.endsWith("vec") ? [...value] : value),
          ]);
        });
      })
    ));

  for (const codec of ["snappy", "zstd", "gzip", "uncompressed"]) {
    it(`from DuckDB is read, with ${codec} pages`, () =>
      inTemporaryFolder((pathOf) =>
        withDuckDB(async (sql) => {
          const columns = {
            small: ["(i % 100)::utinyint", "u8", (i) => i % 100],
            holes: ["if(i % 3 = 0, null, -i)::integer", "i32", (i) => i % 3 ? -i : null],
            big: ["(9007199254740993 + i)::bigint", "i64", (i) => 9007199254740993n + BigInt(i)],
            huge: ["(18446744073709551615 - i)::ubigint", "u64", (i) => 2n ** 64n - 1n - BigInt(i)],
            price: ["(i / 4)::decimal(9, 2)", "f64", (i) => i / 4],
            whole: ["if(i = 0, null, i)::decimal(9, 0)", "f64", (i) => i || null],
            long: ["(9007199254740993 + i)::decimal(18, 0)", "i64", (i) =>
              9007199254740993n + BigInt(i)],
            vast: ["-100000000000000000001::decimal(30, 0)", "str", () =>
              "-100000000000000000001"],
            document: [`'{"a":9007199254740993}'::json`, "json", () => ({ a: "9007199254740993" })],
            word: ["['a', 'ü', null][i % 3 + 1]", "str", (i) =>
              ["a", "ü", null][i % 3]],
            mood: ["'ok'::enum('ok', 'bad')", "str", () => "ok"],
            yes: ["i % 2 = 0", "bool", (i) => i % 2 === 0],
            day: ["date '1970-01-01' + i::integer", "date", (i) => new Date(i * 864e5)],
            stamp: ["make_timestamp(i * 1000 - 1500)", "date", (i) => new Date(i - 2)],
            list: ["if(i % 5 = 0, null, range(i % 3))", "num", (i) => i % 5 ? range(i % 3) : null],
            words: ["['x', i::text]", "str", (i) => ["x", `${i}`]],
            record: ["{ x: i, tags: ['a'] }", "json", (i) => ({ x: i, tags: ["a"] })],
            blob: ["'\\xFF'::blob", "bytes", () => Uint8Array.of(255)],
          };
          const select = Object.entries(columns).map(([name, [expression]]) =>
            `${expression} as ${name}`
          );
          await sql(
            `copy (select ${select} from range(5000) t(i)) to '${
              pathOf("theirs.parquet")
            }' (compression '${codec}', row_group_size 2048)`,
          );
          const bytes = readFileSync(pathOf("theirs.parquet"));
          const table = await fromParquet(bytes);
          for (const [name, [, type, value]] of Object.entries(columns)) {
            same([name, table.schema[name].type, [...table.columns[name]]], [
              name,
              type,
              range(5000, value),
            ]);
          }
          same(
            (await fromParquet(bytes, { schema: { stamp: { type: "i64" } } })).getRow(0).stamp,
            -1500n,
          );
        })
      ));
  }

  it("refuses damaged files with the cause, and too many cells", async () => {
    const bytes = await toParquet(Table.from(range(500, (n) => ({ n }))));
    for (const bad of [bytes.subarray(0, -1), bytes.slice().fill(255, 4, 40), new Uint8Array()]) {
      same(
        (await rejected(fromParquet(bad), "INVALID_INPUT", "Parquet")).cause instanceof Error,
        true,
      );
    }
    await rejected(fromParquet(bytes, { maxCells: 499 }), "LIMIT_EXCEEDED");
  });
});
