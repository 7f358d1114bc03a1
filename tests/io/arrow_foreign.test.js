import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import * as arrow from "@uwdata/flechette";
import { Table } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { fromParquet, toParquet } from "@colonnade/table/parquet";
import { everyKind } from "../every_kind.js";
import { loadsOrRefuses, range, refused, same, seeded, tableOf, tuned } from "../support.js";

/** A file with a column for each `[name, column]`. */
function fileOf(columns, opts) {
  const fields = columns.map(([name, { type }]) => arrow.field(name, type));
  const schema = { version: arrow.Version.V5, endianness: 0, fields };
  return arrow.tableToIPC(new arrow.Table(schema, columns.map(([, column]) => column)), opts);
}

/** A column of exactly these buffers, for writing. */
const rawColumn = (type, length, parts) =>
  new arrow.Column([{ type, length, nullCount: 0, validity: new Uint8Array(), ...parts }]);

const read = (column, opts) => [...fromArrow(fileOf([["x", column]], opts)).columns.x];

/** Frames for up to 255 equal bytes. */
const FRAMES = {
  [arrow.CompressionType.LZ4_FRAME]: ({ 0: byte, length }) => {
    const block = [0x1f, byte, 1, 0, length - 25, 0x50, ...range(5, () => byte)];
    return [4, 0x22, 0x4d, 0x18, 0x60, 0x40, 0x82, block.length, 0, 0, 0, ...block, 0, 0, 0, 0];
  },
  [arrow.CompressionType.ZSTD]: ({ 0: byte, length }) => {
    return [0x28, 0xb5, 0x2f, 0xfd, 0x20, length, length << 3 | 3, length >> 5, 0, byte];
  },
};

describe("Arrow from other programs", () => {
  it("has exact decimals of every width", () => {
    for (const bits of [32, 64, 128, 256]) {
      const cases = [[114n, 2, 1.14], [-114n, 2, -1.14], [7n, -3, 7000], [3n, 30, 3e-30]];
      if (bits > 64) cases.push([-(10n ** 25n) - 1n, 25, -1], [2n ** 64n, 2, 2 ** 64 / 100]);
      for (const [digits, scale, value] of cases) {
        const bytes = range(bits / 8, (i) => Number(digits >> BigInt(8 * i) & 255n));
        const column = rawColumn(arrow.decimal(9, scale, bits), 1, {
          values: Uint8Array.from(bytes),
        });
        same(read(column), [value]);
        same(read(rawColumn(arrow.struct({ d: column.type }), 1, { children: column.data })), [
          { d: value },
        ]);
      }
    }
  });

  it("has intervals, with no nanosecond lost", () => {
    const values = new Uint8Array(BigInt64Array.of(1n + (2n << 32n), 2n ** 62n + 1n).buffer);
    const type = arrow.interval(arrow.IntervalUnit.MONTH_DAY_NANO);
    same(read(rawColumn(type, 1, { values })), [[1, 2, "4611686018427387905"]]);
  });

  it("has dictionaries of string views", () => {
    const long = "more than twelve bytes 😀";
    const text = Buffer.from(long);
    const values = new Uint8Array(Int32Array.of(1, 97, 0, 0, text.length, 0, 0, 0).buffer);
    const views = rawColumn(arrow.utf8View(), 2, { values, data: [text] });
    const type = arrow.dictionary(views.type, arrow.uint32());
    const codes = rawColumn(type, 3, {
      values: Uint32Array.of(1, 9, 0),
      dictionary: views,
      nullCount: 1,
      validity: Uint8Array.of(5),
    });
    same([read(views), read(codes)], [["a", long], [long, null, "a"]]);
  });

  it("may be compressed", () => {
    for (const [id, frameOf] of Object.entries(FRAMES)) {
      const encode = (bytes) => bytes.length ? Uint8Array.from(frameOf(bytes)) : bytes;
      arrow.setCompressionCodec(Number(id), { encode });
      const sevens = new Uint8Array(200).fill(7);
      same(read(arrow.columnFromArray(sevens), { codec: Number(id) }), [...sevens]);
      arrow.setCompressionCodec(Number(id), null);
    }
  });

  it("is refused if big-endian", () => {
    // A message whose schema has nothing but its endianness.
    const message = [16, 0, 10, 12, 4, 6, 8, 0, 12, 0, 4, 1, 12, 0, 6, 8, 4, 0, 8, 0, 1, 0, 0, 0];
    const bytes = Int16Array.of(-1, -1, 2 * message.length, 0, ...message).buffer;
    refused(() => fromArrow(bytes), "INVALID_INPUT", "big-endian");
  });

  it("has repeated and blank names", () => {
    const warnings = [];
    const bytes = fileOf(["a", "", "a", ""].map((name, i) => [name, arrow.columnFromArray([i])]));
    const table = fromArrow(bytes, { onWarning: ({ column }) => warnings.push(column) });
    same([[...table], warnings], [[{ a: 0, column2: 1, a_1: 2, column4: 3 }], ["a_1"]]);
  });

  it("has numbers in structs that JSON cannot hold", () => {
    const column = arrow.columnFromArray(
      [{ n: NaN }, { n: 1 }],
      arrow.struct({ n: arrow.float64() }),
    );
    same(read(column), [{ n: "NaN" }, { n: 1 }]);
  });

  it("has malformed text replaced", () => {
    const parts = { values: Uint8Array.of(0xc3, 0xa9), offsets: Int32Array.of(0, 1, 2) };
    same(read(rawColumn(arrow.utf8(), 2, parts)), ["\uFFFD", "\uFFFD"]);
  });
});

describe("Our own Arrow", () => {
  it("keeps odd names and JSON, as Parquet does", async () => {
    const values = [{ x: 1e20 }, JSON.parse('{"__proto__":{"a":1}}')];
    for (const table of [tableOf({ type: "json" }, values), Table.from([{ "\uFEFFa": 1 }])]) {
      same([...fromArrow(toArrow(table))], [...table]);
      same([...await fromParquet(await toParquet(table))], [...table]);
    }
  });

  it("is read in part, in slabs of any size", () =>
    tuned({ slabRows: 37 }, () => {
      const table = everyKind(120);
      const bytes = toArrow(table);
      for (const name of Object.keys(table.schema)) {
        const part = fromArrow(bytes, { columns: [name], limit: 100 });
        same([...part], [...table.columns[name]].slice(0, 100).map((value) => ({ [name]: value })));
      }
      refused(() => fromArrow(bytes, { limt: 1 }), "INVALID_INPUT", "limit");
    }));

  it("loads or is refused, whatever the damage", () => {
    const file = toArrow(everyKind(9));
    const below = seeded(1);
    for (const original of [file, arrow.tableToIPC(arrow.tableFromIPC(file), "stream")]) {
      for (let i = 0; i < 300; i++) {
        const bytes = original.slice();
        for (let j = 0; j < 3; j++) bytes[below(bytes.length)] = [0x7f, 0xff, below(256)][j];
        loadsOrRefuses(() => fromArrow(bytes, { onWarning() {} }));
      }
    }
  });
});
