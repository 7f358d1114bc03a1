import { writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import { parquetMetadata, parquetReadObjects } from "hyparquet";
import { snappyUncompress } from "hyparquet/src/snappy.js";
import { FLAG_DICT, Table } from "@colonnade/table";
import { toParquet } from "@colonnade/table/parquet";
import { parquetPieces } from "../../io/parquet/write.ts";
import { compressSnappy, snappyRoom } from "../../io/parquet/write/snappy.ts";
import { withDuckDB } from "../duckdb.js";
import { inTemporaryFolder, range, rejected, same, seeded, tableOf, tuned } from "../support.js";

/** A value of each type for a whole number. */
const VALUES = {
  u8: (n) => n % 256,
  i16: (n) => n % 60_000 - 30_000,
  u32: (n) => 2 ** 32 - 1 - 3 * n,
  i32: (n) => -n,
  i64: (n) => BigInt(n) * -(2n ** 31n),
  u64: (n) => 2n ** 64n - 1n - BigInt(n),
  f32: (n) => n / 4,
  f64: (n) => [-0, 0, NaN, Infinity][n] ?? n / 7,
  num: (n) => n === 0 ? -0 : n / 3,
  bool: (n) => n % 2 === 0,
  date: (n) => new Date(60_000 * n - 1e9),
  str: (n) => ["", "😀", "\uFFFD한"][n] ?? `${n}é`.repeat(n % 40),
  bytes: (n) => Uint8Array.from(range(n % 5, (i) => n * 97 + i)),
};

/** Columns with few values, many or runs, and with no nulls, some or only those. */
function randomTable(seed, length) {
  const below = seeded(seed);
  const random = () => below(1000) / 1000;
  const columns = Object.entries(VALUES).map(([type, valueOf]) => {
    const spread = [1, 5, 70, 1e6][below(4)];
    const changes = [1, 0.05][below(2)];
    const nulls = [0, 0, 0.01, 0.5, 1][below(5)];
    let n = 0;
    const values = range(length, () => {
      if (random() < changes) n = below(spread);
      return random() < nulls ? null : valueOf(n);
    });
    const flags = ["str", "num"].includes(type) && below(2) === 0 ? FLAG_DICT : 0;
    return { type, values, spec: { type, flags, cardinality: [nulls ? 0 : 1, 1] } };
  });
  const table = new Table(Object.fromEntries(columns.map(({ type, spec }) => [type, spec])));
  const rowAt = (i) => Object.fromEntries(columns.map(({ type, values }) => [type, values[i]]));
  tuned({ slabRows: 256 }, () => table.addRows(range(length, rowAt)));
  return table;
}

const SEEDS = range(12);
const lengthFor = (seed) => [1, 9, 700][seed] ?? 1000 + seed;

describe("The Parquet writer", () => {
  it("is read by hyparquet", async () => {
    for (const seed of SEEDS) {
      const table = randomTable(seed, lengthFor(seed));
      const file = (await toParquet(table)).buffer;
      same(await parquetReadObjects({ file, utf8: false }), [...table]);
    }
  });

  it("is read by DuckDB, whose filters trust the statistics", () =>
    inTemporaryFolder((pathOf) =>
      withDuckDB(async (sql) => {
        for (const seed of SEEDS) {
          const table = randomTable(seed, lengthFor(seed));
          const path = pathOf(`${seed}.parquet`);
          writeFileSync(path, await toParquet(table));
          const rows = (await sql(`from '${path}'`)).map((cells) =>
            Object.fromEntries(Object.keys(VALUES).map((name, i) => [name, cells[i]]))
          );
          for (const row of rows) row.bytes &&= new Uint8Array(row.bytes);
          same(rows, [...table]);
          for (const name of ["u32", "u64", "i64", "str"]) {
            const value = rows.at(-1)[name];
            if (value === null) continue;
            const found = await sql(`select 1 from '${path}' where ${name} = '${value}'`);
            same(found.length, rows.filter((row) => row[name] === value).length);
          }
        }
      })
    ));

  it("compresses what hyparquet decompresses", () => {
    for (const seed of range(150)) {
      const below = seeded(seed);
      const input = new Uint8Array(seed < 40 ? seed : below(seed % 10 ? 3000 : 200_000));
      for (let at = 0; at < input.length;) {
        const distance = below(2) * below(Math.min(at, 2 ** below(18)) + 1);
        const end = Math.min(at + 1 + below(2 ** below(10)), input.length);
        for (; at < end; at++) input[at] = distance ? input[at - distance] : below(256);
      }
      const output = new Uint8Array(input.length);
      snappyUncompress(compressSnappy(input, new Uint8Array(snappyRoom(input.length))), output);
      same(output, input);
    }
  });

  it("marks dates as UTC timestamps", async () => {
    const { buffer } = await toParquet(Table.from([{ at: new Date(0) }]));
    same(parquetMetadata(buffer).schema[1].logical_type, {
      type: "TIMESTAMP",
      isAdjustedToUTC: true,
      unit: "MILLIS",
    });
  });

  it("gives a piece for each row group, of the rows as they were", async () => {
    const table = tableOf({ type: "u32" }, range(140_000));
    const [name] = Object.keys(table.schema);
    const pending = parquetPieces(table);
    table.addRows([{ [name]: 1 }]);
    const pieces = [...pending];
    const file = await new Blob(pieces).arrayBuffer();
    same(pieces.length, 3);
    same((await parquetReadObjects({ file })).map((row) => row[name]), range(140_000));
  });

  it("names the row of a lone surrogate", async () => {
    for (const flags of [0, FLAG_DICT]) {
      const table = tableOf({ type: "str", flags }, range(200, (i) => i === 150 ? "\ud800" : "a"));
      await rejected(toParquet(table), "INVALID_VALUE", "lone surrogate", "150");
    }
  });
});
