import { describe, it } from "node:test";

import { bitfieldOf } from "../../internal/bitfield.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { PLAIN_KERNELS } from "../../internal/kernels/masks/plain.ts";
import { LANES } from "../../internal/lanes.ts";
import { Mask } from "../../internal/mask.ts";
import { range, same, seeded } from "../support.js";

describe("SIMD kernels", () => {
  it("are the default", () => same(kernels().name, "simd"));

  for (const type of LANES) {
    it(`give the bits of their plain twins on a ${type.name}`, () => {
      const below = seeded(type.BYTES_PER_ELEMENT);
      for (const length of [1, 31, 32, 33, 127, 129, 1000, 16_383, 16_384]) {
        const values = type.from(range(length, () => (below(2 ** 32) - 2 ** 31) / 3 ** below(20)));
        for (const edgeCount of [1, 2, 3, 14, 40]) {
          const edges = [
            ...new Set(range(edgeCount, () => values[below(length)] + [0, 0.5, 1e-9][below(3)])),
          ].sort((a, b) => a - b);
          const selected = Mask.of(length);
          selected.keep((i) => i === 0 || below(4) > 0);
          const bitfields = range(
            edgeCount,
            () => bitfieldOf(length, () => below(2 * edgeCount) === 0),
          );
          const [fast, plain] = [kernels(), PLAIN_KERNELS].map((kernel) => {
            const mask = selected.copy();
            const results = [
              kernel.sum(mask, values),
              kernel.extremes(mask, values),
            ];
            const offsets = new Uint16Array(mask.count);
            kernel.listRows(mask, offsets);
            results.push(offsets, kernel.gather(values, offsets).slice());
            const operands = { intersect: bitfields, unite: bitfields[0], subtract: bitfields[0] };
            for (const [operation, operand] of Object.entries(operands)) {
              const combined = mask.copy();
              combined.count = kernel[operation](combined, operand);
              results.push(combined.offsets());
            }
            mask.count = kernel.keepSpans(mask, values, edges);
            return [...results, mask.offsets()];
          });
          same(fast, plain);
        }
      }
    });
  }
});
