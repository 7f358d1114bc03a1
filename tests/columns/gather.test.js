import { describe, it } from "node:test";
import { FLAG_DICT, Table, ZERO_PLUS } from "@colonnade/table";
import { gather } from "../../columns/read/gather.ts";
import { NO_ROW } from "../../columns/read/route.ts";
import { stateOf } from "../../table/state/access.ts";
import { range, same, seeded, tuned } from "../support.js";

const COLUMNS = {
  whole: [{ type: "f64" }, (i) => i < 600 ? i * 1000 - 7 : i < 900 ? -0 : i / 8],
  day: [{ type: "date" }, (i) => new Date(i * 86_400_000)],
  flag: [{ type: "bool" }, (i) => i % 3 === 0],
  big: [{ type: "i64" }, (i) => BigInt(-i) << BigInt(i < 700 ? 0 : 50)],
  text: [{ type: "str" }, (i) => "é".repeat(i % 90)],
  code: [{ type: "str", flags: FLAG_DICT }, (i) => `k${i}`],
  tuple: [{ type: "str", cardinality: ZERO_PLUS }, (i) => range(i % 4, (j) => `${i + j}`)],
  vector: [{ type: "f32vec", cardinality: [2, 2] }, (i) => [i, -i]],
};

function frameOf(length) {
  const entries = Object.entries(COLUMNS);
  const table = new Table(Object.fromEntries(entries.map(([name, [spec]]) => [name, spec])));
  table.addRows(
    range(length, (i) => Object.fromEntries(entries.map(([name, [, make]]) => [name, make(i)]))),
  );
  return stateOf(table).currentFrame();
}

describe("gather", () => {
  it("repeats rows, and gives nulls for no row", () => {
    const random = seeded(3);
    for (const isFast of [true, false]) {
      tuned({ slabRows: 300, simd: isFast, generateCode: isFast }, () => {
        for (const [length, count] of [[0, 100], [1200, 0], [1200, 10], [1200, 2500]]) {
          const frame = frameOf(length);
          const anyID = (i) => length === 0 || i % 7 === 0 ? NO_ROW : random(length);
          const ids = range(count, anyID);
          const result = gather(frame, Uint32Array.from(ids));
          frame.header.fields.forEach((field, column) => {
            same(result.header.fields[column].dictionary === field.dictionary, true);
            same(
              range(result.length, (row) => result.value(column, row)),
              ids.map((id) => id === NO_ROW ? null : frame.value(column, id)),
            );
          });
        }
      });
    }
  });
});
