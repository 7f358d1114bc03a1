import { it } from "node:test";
import { FLAG_DICT, OPTIONAL } from "@colonnade/table";
import { same, tableOf } from "../support.js";

it("a dictionary column of only nulls can be aggregated", () => {
  const spec = { type: "num", cardinality: OPTIONAL, flags: FLAG_DICT };
  const query = tableOf(spec, [null, null]).query();
  same([query.sum("v"), query.avg("v"), query.min("v")], [0, null, null]);
  same(query.countBy("v"), new Map([[null, 2]]));
  same([...query.groupBy("v").aggregate({ sum: ["sum", "v"] })], [{ v: null, sum: 0 }]);
});
