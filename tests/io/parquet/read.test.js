import { describe, it } from "node:test";
import { FLAG_DICT, Table } from "@colonnade/table";
import { fromParquet, toParquet } from "@colonnade/table/parquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { range, rejected, same } from "../../support.js";
import { cellsOf, withDuckFiles } from "./support.js";

describe("Reading Parquet", () => {
  it("keeps unsigned deltas, in lists and structs too", () =>
    withDuckFiles(async (write) => {
      const { bytes } = await write(
        "select n, [n] list, { n: n } record from (select (3232235777 + i)::uinteger n from range(300) t(i))",
        "parquet_version v2",
      );
      const expected = range(300, (i) => 3232235777 + i).map((n) => [n, [n], { n }]);
      same(cellsOf(await fromParquet(bytes)), expected);
    }));

  it("gives the double that is nearest to a decimal", () =>
    withDuckFiles(async (write) => {
      const decimals = [
        ["1.14", "9, 2"],
        ["-1.14", "10, 2"],
        ["-0.07", "30, 2"],
        ["9007199254740.995", "18, 3"],
        ["-1234567.1234567890123456789012345", "38, 25"],
        ["0.000000000000000000000000000003", "38, 30"],
      ];
      for (const [text, size] of decimals) {
        const { bytes } = await write(`select '${text}'::decimal(${size}) d, [d] list`);
        same(cellsOf(await fromParquet(bytes)), [[Number(text), [Number(text)]]]);
      }
    }));

  it("gives an interval as months, days and nanoseconds", () =>
    withDuckFiles(async (write) => {
      const { bytes } = await write(
        "select unnest([interval '14 months 3 days 1.5 seconds', null])",
      );
      same(cellsOf(await fromParquet(bytes)), [[[14, 3, 1.5e9]], [null]]);
    }));

  it("codes all of a text column if any row group repeats often", () =>
    withDuckFiles(async (write) => {
      const { bytes, rows } = await write(
        "select if(i % 9 = 0, null, if(i < 2048, i, i % 5)::text) late, i::text free from range(4096) t(i)",
        "row_group_size 2048",
      );
      const table = await fromParquet(bytes);
      same([table.schema.late.flags, table.schema.free.flags], [FLAG_DICT, 0]);
      same(cellsOf(table), rows);
    }));

  it("codes text that repeats only from one row group to another", () =>
    withDuckFiles(async (write) => {
      const { bytes, rows } = await write(
        "select if(i % 9 = 0, null, 'é😀' || i % 3000) spread from range(8192) t(i)",
        "row_group_size 2048",
      );
      const table = await fromParquet(bytes);
      same([table.schema.spread.flags, cellsOf(table)], [FLAG_DICT, rows]);
    }));

  it("keeps a byte order mark in a name", async () => {
    const rows = [{ "\uFEFFid": 1, id: 2 }];
    same([...await fromParquet(await toParquet(Table.from(rows)))], rows);
  });

  it("refuses text that is not UTF-8", async () => {
    const schema = [
      { name: "root", num_children: 1 },
      {
        name: "v",
        type: "BYTE_ARRAY",
        repetition_type: "REQUIRED",
        logical_type: { type: "STRING" },
      },
    ];
    for (const values of [[[0xff]], [[0xed, 0xa0, 0x80]], [[0xc3], [0xa9]]]) {
      const columnData = [{ name: "v", data: values.map((bytes) => Uint8Array.from(bytes)) }];
      const file = parquetWriteBuffer({ columnData, schema, statistics: false });
      await rejected(fromParquet(file), "INVALID_INPUT", "Parquet");
    }
  });

  it("fetches only the wanted columns and rows, and spends cells first", () =>
    withDuckFiles(async (write) => {
      const { bytes, rows } = await write(
        "select i, md5(i::text) long, [i::text] list from range(20480) t(i)",
        "row_group_size 2048",
      );
      let fetched = 0;
      const source = {
        byteLength: bytes.length,
        slice(start, end) {
          fetched += end - start;
          return Promise.resolve(bytes.slice(start, end));
        },
      };
      const table = await fromParquet(source, { columns: ["list", "i"], limit: 2050 });
      same(cellsOf(table), rows.slice(0, 2050).map(([i, , list]) => [list, i]));
      same(fetched < bytes.length / 10, true);

      fetched = 0;
      await rejected(fromParquet(source, { maxCells: 3 * 20480 - 1 }), "LIMIT_EXCEEDED");
      same(fetched < 5000, true);
      same((await fromParquet(bytes, { columns: ["i"], limit: 3, maxCells: 3 })).length, 3);
      await rejected(fromParquet(bytes, { limt: 3 }), "INVALID_INPUT", "limit");
    }));

  it("reports rising progress, and stops at a signal", async () => {
    const bytes = await toParquet(Table.from([{ a: 1, b: "x", c: [1], d: true }]));
    const shares = [];
    await fromParquet(bytes, { onProgress: (share) => shares.push(share) });
    same(shares, [0.25, 0.5, 0.75, 1]);
    const controller = new AbortController();
    const opts = { signal: controller.signal, onProgress: () => controller.abort("enough") };
    same(await fromParquet(bytes, opts).catch((reason) => reason), "enough");
  });
});
