import { describe, it } from "node:test";
import { Table, TableError } from "@colonnade/table";
import { fromParquet } from "@colonnade/table/parquet";
import { parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { tuning } from "../../../internal/limits.ts";
import { range, same, seeded } from "../../support.js";
import { cellsOf, mixedSelect, withDuckFiles } from "./support.js";

const SEEDS = Number(process.env.PARQUET_SEEDS ?? 6);
const CODECS = ["uncompressed", "snappy", "zstd", "gzip", "lz4", "brotli"];

const ENCODINGS = {
  BOOLEAN: ["PLAIN", "RLE"],
  INT32: ["PLAIN", "RLE_DICTIONARY", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"],
  INT64: ["PLAIN", "RLE_DICTIONARY", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"],
  DOUBLE: ["PLAIN", "RLE_DICTIONARY", "BYTE_STREAM_SPLIT"],
  STRING: ["PLAIN", "RLE_DICTIONARY", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"],
};

/** A file with each type in each encoding, in pages and row groups of random sizes. */
function randomFile(random, rows, codec) {
  const integer = (bits) => random(2 ** bits) - random(2 ** bits);
  const makers = {
    BOOLEAN: (bits) => random(bits + 2) === 0,
    INT32: integer,
    INT64: (bits) => BigInt(integer(bits)) << BigInt(bits) | BigInt(random(9)),
    DOUBLE: (bits) => [integer(bits) / 8, NaN, Infinity][random(20)] ?? integer(bits),
    STRING: (bits) => "é😀".repeat(random(3) * (bits % 20)) + integer(bits),
  };
  const columnData = Object.entries(ENCODINGS).flatMap(([type, encodings]) =>
    encodings.map((encoding) => {
      const [bits, nullShare] = [random(31), [0, 0, 1, 5, 10][random(5)]];
      const data = range(rows, () => random(10) < nullShare ? null : makers[type](bits));
      return { name: `${type} ${encoding}`, type, encoding, data, nullable: nullShare > 0 };
    })
  );
  const sizes = { rowGroupSize: 1 + rows / 3 + random(rows) | 0, pageSize: 64 + random(2000) };
  return parquetWriteBuffer({ columnData, codec, ...sizes });
}

describe("Parquet's decoders", () => {
  it("agree with DuckDB", () =>
    withDuckFiles(async (write) => {
      for (let seed = 0; seed < SEEDS; seed++) {
        const random = seeded(seed + 1);
        const options = `compression ${CODECS[seed % CODECS.length]}, row_group_size 2048, ` +
          `parquet_version v${seed % 4 < 2 ? 2 : 1}`;
        const { bytes, rows } = await write(mixedSelect(seed, 1 + random(2500)), options);
        same(cellsOf(await fromParquet(bytes)), rows);
        const limit = random(rows.length);
        same(cellsOf(await fromParquet(bytes, { limit })), rows.slice(0, limit));
      }
    }));

  it("agree with hyparquet, wherever pages and slabs end", async () => {
    const before = { ...tuning };
    try {
      for (let seed = 1; seed <= 3 * SEEDS; seed++) {
        const random = seeded(seed);
        const file = randomFile(random, 1 + random(500), "SNAPPY");
        const rows = (await parquetReadObjects({ file })).map(Object.values);
        tuning.slabRows = [32, 64, 16384][random(3)];
        same(cellsOf(await fromParquet(file)), rows);
        const limit = random(rows.length);
        same(cellsOf(await fromParquet(file, { limit })), rows.slice(0, limit));
      }
    } finally {
      Object.assign(tuning, before);
    }
  });

  it("make a sound table of damaged bytes, or refuse them", () =>
    withDuckFiles(async (write) => {
      const files = [new Uint8Array(randomFile(seeded(1), 60, "UNCOMPRESSED"))];
      const select = "select i, (i % 3)::text t, [i, null] l, { a: i / 7 } s from range(200) t(i)";
      for (const codec of CODECS) files.push((await write(select, `compression ${codec}`)).bytes);
      const random = seeded(7);
      let refusals = 0;
      for (let round = 0; round < 60 * SEEDS; round++) {
        const bytes = files[round % 2 ? 0 : random(files.length)].slice();
        for (let i = random(3); i >= 0; i--) {
          const at = random(bytes.length);
          bytes.fill(random(2) ? 255 : random(256), at, at + 1 + random(2) * random(5));
        }
        const table = await fromParquet(bytes, { onWarning() {} }).catch((error) => {
          if (!(error instanceof TableError)) throw error;
          refusals++;
        });
        if (!table) continue;
        const rebuilt = new Table(table.schema);
        rebuilt.addRows(table);
        same(cellsOf(rebuilt), cellsOf(Table.fromBytes(table.toBytes())));
      }
      same(refusals > 10 * SEEDS, true);
    }));
});
