import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { same } from "../../support.js";

const derived = (values, build) =>
  Table.from(values.map((v) => ({ v }))).query()
    .derive((c) => ({ out: build(c.v) }))
    .toArray().map(({ out }) => out);

describe("methods of numbers", () => {
  const VALUES = [4, 0.25, -2.5, 0, NaN, Infinity, null];
  const CASES = {
    pow: [(v) => v.pow(2), [16, 0.0625, 6.25, 0, NaN, Infinity, null]],
    bin: [(v) => v.bin(2), [4, 0, -4, 0, NaN, Infinity, null]],
    sqrt: [(v) => v.sqrt(), [2, 0.5, NaN, 0, NaN, Infinity, null]],
    log: [(v) => v.log(), [2 * Math.LN2, -2 * Math.LN2, NaN, -Infinity, NaN, Infinity, null]],
    floor: [(v) => v.floor(), [4, 0, -3, 0, NaN, Infinity, null]],
    ceil: [(v) => v.ceil(), [4, 1, -2, 0, NaN, Infinity, null]],
  };
  for (const [name, [build, expected]] of Object.entries(CASES)) {
    it(`${name} takes signs, NaN and null`, () => same(derived(VALUES, build), expected));
  }

  it("in tells 64-bit integers apart exactly", () => {
    const big = 2n ** 60n;
    same(derived([big, big + 1n, 3n, null], (v) => v.in([big, 3n])), [true, false, true, null]);
  });
});
