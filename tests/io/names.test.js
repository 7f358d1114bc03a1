import { deepStrictEqual as same } from "node:assert/strict";
import { it } from "node:test";
import { distinctNames } from "../../io/names.ts";

it("blank and repeated columns get names that the file does not use", () => {
  const repeats = [];
  const named = (...names) => distinctNames(names, (_, renamed) => repeats.push(renamed));
  same(named("", "a"), ["", "a"]);
  same(named("a", "", ""), ["a", "column2", "column3"]);
  same(named("a", "a", "a_1", "a"), ["a", "a_2", "a_1", "a_3"]);
  same(named("", "", "column1"), ["column1_1", "column2", "column1"]);
  same(repeats, ["a_2", "a_3"]);
});
