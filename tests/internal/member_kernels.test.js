import { describe, it } from "node:test";

import { memberKernels } from "../../internal/kernels/members/active.ts";
import { PLAIN_MEMBER_KERNELS } from "../../internal/kernels/members/plain.ts";
import { flagsOf, hashedSetOf } from "../../internal/kernels/members/tables.ts";
import { FIRST_FLOAT_LANE, LANES } from "../../internal/lanes.ts";
import { Mask } from "../../internal/mask.ts";
import { range, same, seeded } from "../support.js";

const LENGTHS = [1, 31, 33, 1000, 16_384];

/** Both twins keep just the rows that pass, of two rows in three. */
function check(items, passes, run) {
  const isSelected = (i) => i % 3 !== 1;
  const expected = range(items.length).filter((i) => isSelected(i) && passes(items[i]));
  for (const kernels of [memberKernels(), PLAIN_MEMBER_KERNELS]) {
    const mask = Mask.of(items.length);
    mask.keep(isSelected);
    mask.count = run(kernels, mask);
    same([...mask.offsets()], expected);
  }
}

describe("the kernels for lists of values", () => {
  it("are compiled", () => same(memberKernels() === PLAIN_MEMBER_KERNELS, false));

  for (const type of LANES.slice(0, FIRST_FLOAT_LANE)) {
    it(`look a ${type.name} up in flags, which never wrap around its ends`, () => {
      const below = seeded(1);
      for (const length of LENGTHS) {
        const items = type.from(range(length, () => 2 ** 31 * below(2) + below(200) - 100));
        for (const centre of [0, 2 ** 16, 2 ** 31, -(2 ** 31), 2 ** 32, 2 ** 40]) {
          for (const base of [0, -7, 2 ** 40]) {
            const members = range(200, (i) => centre + i - 100).filter(() => below(2));
            const flags = flagsOf(members.flatMap((member) => [member, member + 1]));
            const set = new Set(members);
            check(
              items,
              (item) => set.has(base + item),
              (kernels, mask) => kernels.keepFlagged(mask, items, base, flags),
            );
          }
        }
      }
    });
  }

  for (const type of LANES) {
    it(`look a ${type.name} up in a hashed set`, () => {
      const below = seeded(2);
      for (const length of LENGTHS) {
        const items = type.from(range(length, () => (below(2 ** 32) - 2 ** 31) / 3 ** below(20)));
        for (const [base, step] of [[0, 1], [-5, 60_000]]) {
          const members = [0, -0, ...range(length, () => base + step * items[below(length)])];
          const hashed = hashedSetOf(new Float64Array(members));
          const set = new Set(members);
          check(
            items,
            (item) => set.has(base + step * item),
            (kernels, mask) => kernels.keepNumbers(mask, items, base, step, hashed),
          );
        }
      }
    });
  }

  for (const type of [BigInt64Array, BigUint64Array]) {
    it(`find members and spans in a ${type.name}`, () => {
      const below = seeded(3);
      const draw = () =>
        (BigInt(below(5)) << BigInt([31, 32, 62][below(3)])) + BigInt(below(9) - 4);
      for (const length of LENGTHS) {
        const items = type.from(range(length, draw));
        // The largest set is too large for the kernels' memory.
        for (const others of [0, 50, 70_000]) {
          const members = type.from([...range(9, draw), ...range(others, (i) => BigInt(i) << 20n)]);
          const hashed = hashedSetOf(members);
          const set = new Set(members);
          check(items, (item) => set.has(item), (kernels, m) => kernels.keepBig(m, items, hashed));
        }
        for (let round = 0; round < 10; round++) {
          const [first, last] = type.of(draw(), draw()).sort();
          check(
            items,
            (item) => first <= item && item <= last,
            (kernels, mask) => kernels.keepBetween(mask, items, first, last),
          );
        }
      }
    });
  }
});
