import { describe, it } from "node:test";
import { FLAG_DICT, OPTIONAL, ZERO_PLUS } from "@colonnade/table";
import { compare } from "../model/values.js";
import { ids, range, refused, same, seeded, tableOf } from "../support.js";

const sorted = (table, options) => table.query().sortBy(["v", options]).toColumns().v;

describe("the options of a sort criterion", () => {
  it("put nulls where they are told, with and without a limit", () => {
    const random = seeded(1);
    const makers = { f64: () => [NaN, -0, 0, 1.5, -7][random(5)], str: () => `k${random(900)}` };
    for (const [type, make] of Object.entries(makers)) {
      const values = range(40_000, () => random(5000) === 0 ? null : make());
      const table = tableOf({ type, cardinality: OPTIONAL }, values);
      for (const descending of [false, true]) {
        for (const nulls of ["first", "last", undefined]) {
          const nullSign = (nulls ?? (descending ? "last" : "first")) === "first" ? 1 : -1;
          const expected = range(values.length).sort((i, j) => {
            const isNull = values[i] === null || values[j] === null;
            return compare(values[i], values[j]) * (isNull ? nullSign : descending ? -1 : 1);
          });
          const query = table.query().sortBy(["v", { descending, nulls }]);
          same(ids(query), expected);
          same(ids(query.limit(20)), expected.slice(0, 20));
        }
      }
    }
  });

  it("order text by a locale or a collator, and keep its ties in row order", () => {
    for (const flags of [0, FLAG_DICT]) {
      const table = tableOf({ type: "str", flags, cardinality: OPTIONAL }, ["z", "ä", null, "B"]);
      same(sorted(table, {}), [null, "B", "z", "ä"]);
      same(sorted(table, { locale: "de", nulls: "last" }), ["ä", "B", "z", null]);
      same(sorted(table, { locale: "sv", descending: true }), ["ä", "z", "B", null]);
      const ties = tableOf({ type: "str", flags }, ["a10", "A9", "a9"]);
      const locale = new Intl.Collator("en", { numeric: true, sensitivity: "base" });
      same(sorted(ties, { locale }), ["A9", "a9", "a10"]);
      same(sorted(ties, { locale, descending: true }), ["a10", "A9", "a9"]);
    }
    const tuples = tableOf({ type: "str", cardinality: ZERO_PLUS }, [["z"], ["ä", "z"], ["ä"]]);
    same(sorted(tuples, { locale: "de" }), [["ä"], ["ä", "z"], ["z"]]);
  });

  it("order by position", () => {
    const table = tableOf({ type: "u8" }, [5, 6, 4]);
    same(ids(table.query().sortBy(["__row", { descending: true }])), [2, 1, 0]);
  });

  it("are checked", () => {
    const text = tableOf({ type: "str" }, ["a"]);
    refused(() => sorted(text, { desc: true }), "INVALID_QUERY", "descending", '"desc"');
    refused(() => sorted(text, { descending: 1 }), "INVALID_QUERY", "a boolean");
    refused(() => sorted(text, { nulls: "end" }), "INVALID_QUERY", '"first" or "last"');
    refused(() => sorted(text, { locale: "no such thing" }), "INVALID_QUERY", "a locale");
    refused(() => sorted(tableOf({ type: "u8" }, [1]), { locale: "de" }), "INVALID_QUERY", "u8");
  });
});
