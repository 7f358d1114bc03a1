import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_RLE, Table } from "@colonnade/table";
import { Frame } from "../../../columns/storage/frame.ts";
import { stateToBytes } from "../../../table/snapshot/binary_write.ts";
import { columnToJSON, tableToJSON } from "../../../table/snapshot/json_write.ts";
import { stateOf } from "../../../table/state/access.ts";
import { openState } from "../../../table/state/open.ts";
import { appendRows, deleteRows } from "../../../table/writes/splice.ts";
import { range, refused, same, tableOf, tuned } from "../../support.js";

const SLAB_ROWS = 16_384;

/** A frame of zeros that costs no memory, as all its slabs are one. */
function hugeFrame(schema, slabCount, value = 0) {
  const table = new Table(schema);
  const row = Object.fromEntries(Object.keys(schema).map((name) => [name, value]));
  table.addRows(range(SLAB_ROWS, () => row));
  const { header, slabs: [slab] } = stateOf(table).currentFrame();
  return new Frame(header, range(slabCount, () => slab));
}

const U8 = { type: "u8" };

describe("a huge table", () => {
  it("is refused as JSON if a column outgrows an array", () => {
    const vectors = hugeFrame({ v: { type: "u8vec", cardinality: [4, 4] } }, 2048, [0, 0, 0, 0]);
    for (const frame of [hugeFrame({ v: U8 }, 8192), vectors]) {
      refused(() => tableToJSON(frame), "LIMIT_EXCEEDED", "134000000");
      refused(() => columnToJSON(frame, 0), "LIMIT_EXCEEDED", "134000000");
    }
  });

  it("is refused as JSON if its columns are too much together", () => {
    const frame = hugeFrame({ a: U8, b: U8, c: U8 }, 6000);
    refused(() => tableToJSON(frame), "LIMIT_EXCEEDED", `${2 ** 28}`);
  });

  it("has its runs joined across slabs", () => {
    tuned({ slabRows: 2 }, () => {
      const table = tableOf({ type: "f64", flags: FLAG_RLE }, [1, 1, 1, 1, 1, 0, -0, NaN, NaN]);
      same(table.toJSON().columns.v.values, [1, 5, 0, 1, "-0", 1, "NaN", 2]);
    });
  });

  it("refuses a write whose commit it could not spell, and loses nothing", () => {
    const huge = hugeFrame({ v: U8 }, 8192);
    const offsets = Uint16Array.from(range(SLAB_ROWS));
    const everything = range(8192, (slab) => [slab, offsets]);
    const state = openState(huge);
    state.feed.join(() => {}, true);
    for (const edit of [() => appendRows(huge, huge.slabs), () => deleteRows(huge, everything)]) {
      refused(() => state.write(edit), "LIMIT_EXCEEDED", "134000000");
      same([state.length, state.revision], [huge.length, 0]);
    }
  });

  it("is refused as bytes if the engine has no such buffer", () => {
    const state = openState(hugeFrame({ v: U8 }, 1));
    const real = Uint8Array;
    globalThis.Uint8Array = new Proxy(real, {
      construct(type, given) {
        if (given[0] > 40) throw new RangeError("Invalid typed array length");
        return new type(...given);
      },
    });
    try {
      refused(() => stateToBytes(state), "LIMIT_EXCEEDED", "largest buffer");
    } finally {
      globalThis.Uint8Array = real;
    }
  });
});

describe("a wide table", () => {
  /** The items that `work` passes through the array methods that copy a list of columns. */
  function itemsCopiedBy(work) {
    const { map, slice, with: replaced } = Array.prototype;
    let items = 0;
    const counting = (method) =>
      function (...given) {
        items += this.length;
        return method.apply(this, given);
      };
    const counters = { map: counting(map), slice: counting(slice), with: counting(replaced) };
    Object.assign(Array.prototype, counters);
    try {
      work();
    } finally {
      Object.assign(Array.prototype, { map, slice, with: replaced });
    }
    return items;
  }

  const WIDTH = 500;
  const rowOf = (value) => Object.fromEntries(range(WIDTH, (i) => [`c${i}`, value]));
  const values = rowOf(["new"]);
  const WORK = {
    updateRow: (table) => table.updateRow(0, rowOf("new")),
    patchRow: (table) => table.patchRow(0, rowOf("new")),
    update: (table) => table.query().update(rowOf("new")),
    replay: (table) =>
      table.replay({ revision: 3, changes: [{ op: "update", rows: [0], values }] }),
    toJSON: (table) => table.toJSON(),
    toBytes: (table) => table.toBytes(),
    reindex: (table) => table.reindex(),
    "a sweep": (table) => tuned({ dictionarySlack: 0 }, () => table.removeRow(0)),
  };
  for (const [name, work] of Object.entries(WORK)) {
    it(`costs in proportion to its columns: ${name}`, () => {
      const table = new Table(rowOf({ type: "str", flags: FLAG_DICT }));
      table.addRows(["unused", "a", "b"].map(rowOf));
      table.removeRow(0);
      const items = itemsCopiedBy(() => work(table));
      same(items < 60 * WIDTH, true, `${items} items`);
    });
  }
});
