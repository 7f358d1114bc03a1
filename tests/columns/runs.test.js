import { describe, it } from "node:test";

import { encodeRuns } from "../../columns/encodings/runs.ts";
import { Mask } from "../../internal/mask.ts";
import { range, same } from "../support.js";

describe("runs", () => {
  for (const size of [5, 63, 64, 1000]) {
    it(`of ${size} rows add up as their values do`, () => {
      const values = new Int32Array(range(16_384, (i) => Math.floor(i / size) * 37 % 101 - 20));
      const isSelected = (i) => i % 3 > 0;
      const mask = Mask.of(values.length);
      mask.keep(isSelected);
      const expected = values.reduce((sum, value, i) => isSelected(i) ? sum + value : sum, 0);
      same(encodeRuns(values, Infinity).sum(mask), expected);
    });
  }
});
