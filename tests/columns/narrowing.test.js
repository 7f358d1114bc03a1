import { describe, it } from "node:test";
import { increment, OPTIONAL, Table } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { pick } from "../../columns/storage/assemble.ts";
import { stateOf } from "../../table/state/access.ts";
import { everyKind } from "../every_kind.js";
import { ids, range, refused, same, seeded, tableOf, tuned } from "../support.js";

const MAX_SAFE = Number.MAX_SAFE_INTEGER;
const valuesOf = (table) => [...table.columns.v];

/** The lane, base and step of the first block. */
function formOf(table) {
  const { items, base = 0, step = 1 } = stateOf(table).currentFrame().blocks(0)[0].data.vector();
  return [items.constructor, base, step];
}

/** Enough rows for several batches of the kernels, with the last of `values` only at the very end. */
const spread = (values) => [...range(5000, (i) => values[i % (values.length - 1)]), values.at(-1)];
const dates = (...times) => times.map((time) => time === null ? null : new Date(time));

const FORMS = [
  ["f64", [0, 255], Uint8Array],
  ["f64", [0, 1, 256], Uint16Array],
  ["f64", [-128, 127], Int8Array],
  ["f64", [-129, -128, 126], Uint8Array, -129],
  ["f64", [0, 1, 65_536], Uint32Array],
  ["f64", [1, 2, 2 ** 32], Uint32Array, 1],
  ["f64", [0, 1, 2 ** 32], Float64Array],
  ["f64", [0, 1000, 255_000], Uint8Array, 0, 1000],
  ["f64", [0, 1000, 255_000, 500], Uint16Array, 0, 500],
  ["f64", [null, 1e9, 1e9 + 600, 1e9 + 1800], Uint8Array, 1e9, 600],
  ["f64", [-MAX_SAFE, MAX_SAFE], Float64Array],
  ["f64", [MAX_SAFE - 1, MAX_SAFE], Uint8Array, MAX_SAFE - 1],
  ...[-0, NaN, Infinity, 0.5, 2 ** 53].map((odd) => ["f64", [1, 2, odd], Float64Array]),
  ["f32", [70_000, 70_001], Uint8Array, 70_000],
  ["f32", [0, 1, 70_000], Float32Array],
  ["i32", [-(2 ** 31), 2 ** 31 - 1], Uint8Array, -(2 ** 31), 2 ** 32 - 1],
  ["u32", [2 ** 32 - 1, 2 ** 32 - 300, 2 ** 32 - 2], Uint16Array, 2 ** 32 - 300],
  ["date", dates(null, 0, 864e5, 365 * 864e5), Uint16Array, 0, 864e5],
  ["date", dates(-8.64e15, 8.64e15), Float64Array],
  ["i64", [null, -5n, 5n], Int8Array],
  ["i64", [0n, 2n ** 53n], BigInt64Array],
  ["u64", [null, 0n, 2n ** 64n - 1n], BigUint64Array],
];

for (const simd of [true, false]) {
  const check = (name, work) => it(name, () => tuned({ simd, generateCode: simd }, work));

  describe(`narrow blocks, ${simd ? "with" : "without"} SIMD`, () => {
    check("take the narrowest lane on every way in", () => {
      for (const [type, few, lane, base = 0, step = 1] of FORMS) {
        const values = spread(few);
        const table = tableOf({ type, cardinality: OPTIONAL }, values);
        const [added, updated] = [table.empty(), table.copy()];
        for (const v of values) added.addRow({ v });
        updated.patchRow(0, { v: values.at(-1) });
        updated.query().limit(2).update({ v: values[0] });
        updated.patchRow(1, { v: values[1] });
        const loaded = [Table.load(JSON.stringify(table)), fromArrow(toArrow(table))];
        for (const each of [table, added, updated, ...loaded]) {
          same([formOf(each), valuesOf(each)], [[lane, base, step], values]);
        }
        same(valuesOf(Table.fromBytes(table.toBytes())), values);
      }
    });

    check("are filtered exactly between and beyond their steps", () => {
      for (const [base, step] of [[-700, 300], [-MAX_SAFE, 2 ** 45 + 1], [MAX_SAFE - 765, 3]]) {
        const values = range(256, (i) => base + step * i);
        const table = tableOf({ type: "f64" }, values);
        same(formOf(table), [Uint8Array, base, step]);
        const near = [0, 1, 254, 255].flatMap((i) => [-1, -0.5, 0, 1].map((by) => values[i] + by));
        for (const v of [...near, -1e300, 1e300]) {
          const where = (passes) => range(256).filter((i) => passes(values[i]));
          same(ids(table.query().where({ v: { gt: v } })), where((value) => value > v));
          same(ids(table.query().where({ v: { lt: v } })), where((value) => value < v));
          same(ids(table.query().where("v", v)), where((value) => value === v));
        }
      }
    });

    check("round a sum as plain doubles do", () => {
      const below = seeded(3);
      for (const base of [7, 2 ** 38 - 1e6, 2 ** 52 + 1]) {
        const values = range(9000, () => base + 7 * below(60_000));
        const narrow = tableOf({ type: "f64" }, values);
        const wide = tableOf({ type: "f64" }, [...values, 0.5]);
        same([formOf(narrow)[0], formOf(wide)[0]], [Uint16Array, Float64Array]);
        same(narrow.query().sum("v"), wide.columns.v.sum(0, values.length));
      }
    });

    check("widen for an increment, and keep to their type", () => {
      const table = tableOf({ type: "u32" }, range(100, (i) => 2 ** 32 - 1000 + 10 * i));
      const add = (amount) => table.query().limit(50).update({ v: increment(amount) });
      add(-1);
      add(-100_000);
      refused(() => add(200_000), "INVALID_VALUE");
      same(valuesOf(table), range(100, (i) => 2 ** 32 - 1000 + 10 * i - (i < 50 ? 100_001 : 0)));
      add(100_001);
      same(formOf(table), [Uint8Array, 2 ** 32 - 1000, 10]);

      const edges = [["f32", 2 ** 24, 2 ** 24], ["i64", 2n ** 53n, 2n ** 53n + 1n]];
      for (const [type, old, sum] of edges) {
        const edge = tableOf({ type }, range(100, () => old));
        edge.query().update({ v: increment(-1) });
        edge.query().update({ v: increment(2) });
        same(valuesOf(edge), range(100, () => sum));
      }
    });

    check("give any rows in any order, in every encoding", () => {
      const table = everyKind(600);
      const offsets = Uint16Array.from(range(700, (i) => i * i % 600));
      for (const isCompact of [false, true]) {
        if (isCompact) table.compact();
        for (const { block } of stateOf(table).currentFrame().slabs[0].segments) {
          const picked = pick(block, offsets);
          same(range(700, (i) => picked.get(i)), Array.from(offsets, (row) => block.get(row)));
        }
      }
    });

    check("lose the right rows to deletes in a row", () => {
      const rows = range(5000, (id) => ({ id, v: id * 37 % 101 }));
      const table = Table.from(rows);
      for (let v = 0; v < 30; v++) table.query().where("v", v).delete();
      same([...table], rows.filter(({ v }) => v >= 30));
    });
  });
}
