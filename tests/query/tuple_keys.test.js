// Grouping by tuples with more elements than one batch holds.
import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { range, same, seeded, tuned } from "../support.js";

const ROWS = 20_000;
const PATHS = { simd: {}, plain: { simd: false, generateCode: false } };

/** For each type of element: its name in a spec, and its `n`th value. */
const ELEMENTS = {
  text: ["str", (n) => "é".repeat(n % 5) + (n || "")],
  "long text": ["str", (n) => "é".repeat(n % 40) + (n || "")],
  numbers: ["num", (n) => n / 2],
};

/** Tuples of up to six elements, one that spans several batches, and nulls up to the last row. */
function rowsOf(nextValue) {
  const below = seeded(5);
  return range(ROWS, (i) => {
    const size = i === 9000 ? 40_000 : below(7);
    const tags = i >= ROWS - 2 || below(20) === 0 ? null : range(size, nextValue);
    return { tags, shop: below(3), pick: below(2) };
  });
}

function expectGroups(query, rows) {
  const counts = new Map();
  const byShop = new Map(rows.map(({ shop }) => [shop, new Set()]));
  for (const { tags, shop } of rows) {
    for (const tag of new Set(tags ?? [null])) counts.set(tag, (counts.get(tag) ?? 0) + 1);
    for (const tag of tags ?? []) byShop.get(shop).add(tag);
  }
  const groups = query().groupBy("tags").aggregate({ n: "count" });
  const distinct = query().groupBy("shop").aggregate({ n: ["countDistinct", "tags"] });
  // Read only now, after another query has borrowed the same memory.
  same([...groups].map(({ tags, n }) => [tags, n]), [...counts]);
  same(
    [...distinct].map(({ shop, n }) => [shop, n]),
    Array.from(byShop, ([shop, tags]) => [shop, tags.size]),
  );
}

describe("tuples as keys", () => {
  for (const [name, [type, valueOf]] of Object.entries(ELEMENTS)) {
    for (const isDistinct of [false, true]) {
      it(`groups ${name}, ${isDistinct ? "all different" : "with repeats"}`, () => {
        const below = seeded(7);
        let next = 0;
        const given = rowsOf(() => valueOf(isDistinct ? next++ : below(300)));
        // Where no row is null, whole batches of elements can be new keys.
        const rows = isDistinct ? given.map((row) => ({ ...row, tags: row.tags ?? [] })) : given;
        const table = new Table({
          tags: { type, cardinality: [0, 40_000] },
          shop: { type: "i32" },
          pick: { type: "i32" },
        });
        table.addRows(rows);
        for (const settings of Object.values(PATHS)) {
          tuned(settings, () => {
            expectGroups(() => table.query(), rows);
            expectGroups(() => table.query().where({ pick: 1 }), rows.filter(({ pick }) => pick));
          });
        }
      });
    }
  }
});
