import process from "node:process";
import { describe, it } from "node:test";
import fc from "fast-check";
import { Dice } from "./dice.js";
import { Story } from "./story.js";
import { tuned } from "../support.js";

// For a longer hunt: MODEL_SEED=7 MODEL_EFFORT=20.
const seed = Number(process.env.MODEL_SEED ?? 1);
const effort = Number(process.env.MODEL_EFFORT ?? 1);

const EAGER = { scansBeforeIndexing: 0, scansBeforeSettling: 6, dictionarySlack: 2 };

const SETTINGS = {
  "tiny slabs": { runs: 150, rows: 50, steps: 40, tuning: { ...EAGER, slabRows: 7 } },
  "slabs of several words": { runs: 25, rows: 900, steps: 40, tuning: { ...EAGER, slabRows: 300 } },
  "one small slab": { runs: 40, rows: 40, steps: 60, tuning: {} },
  "real slabs": { runs: 2, rows: 40_000, steps: 20, tuning: {} },
};

describe("the table and a plain array agree", () => {
  for (const [name, { runs, rows, steps, tuning }] of Object.entries(SETTINGS)) {
    for (const isFast of [true, false]) {
      it(`with ${name}, ${isFast ? "SIMD and generated code" : "plain kernels only"}`, () => {
        const story = (draw) => {
          const dice = new Dice((n) => draw(fc.nat, n - 1));
          const story = new Story(dice, Math.round(rows / 2) + dice.below(rows / 2));
          for (let i = 0; i < steps; i++) story.step();
          story.end();
        };
        tuned({ ...tuning, simd: isFast, generateCode: isFast }, () => {
          fc.assert(fc.property(fc.gen(), story), {
            seed: 2 * seed + Number(isFast),
            numRuns: Math.ceil(runs * effort),
            unbiased: true,
            endOnFailure: true,
          });
        });
      });
    }
  }
});
