import { describe, it } from "node:test";
import { LANES } from "../../internal/lanes.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { range, same, seeded, tuned } from "../support.js";

const LENGTHS = [1, 3, 31, 33, 1000, 16_384];

/** Runs `work` in a workspace on both paths, and expects the same result. */
function agree(work) {
  const [fast, plain] = [true, false].map((simd) =>
    tuned({ simd }, () => withWorkspace(2 ** 22, (workspace) => structuredClone(work(workspace))))
  );
  same(fast, plain);
}

function resident(workspace, array) {
  const copy = workspace.take(array.constructor, array.length + 64).subarray(0, array.length);
  copy.set(array);
  return copy;
}

describe("vector kernels", () => {
  for (const type of LANES) {
    it(`read a ${type.name} as their plain twins do`, () => {
      const below = seeded(type.BYTES_PER_ELEMENT);
      const isWhole = !type.name.startsWith("Float");
      for (const length of LENGTHS) {
        const items = type.from(range(length, () => (below(2 ** 32) - 2 ** 31) / 3 ** below(20)));
        for (const offsets of [undefined, Uint16Array.from(range(length, () => below(length)))]) {
          agree(({ kernels, doubles, words }) => {
            const [base, step] = isWhole ? [-1e12, 60_000] : [0, 1];
            kernels.widen(items, offsets, base, step, doubles.subarray(0, length));
            kernels.code(items, offsets, -(2 ** 40) - 7, 3, words.subarray(0, length));
            return [doubles.slice(0, length), words.slice(0, length)];
          });
        }
      }
    });
  }

  for (const [width, collide] of [[1], [2], [4], [12], [2, true], [4, true]]) {
    it(`number keys of ${width} words in order${collide ? ", though hashes collide" : ""}`, () => {
      const below = seeded(width);
      // Each key differs from many others in just one word.
      const wordsOf = (id) => range(width, (w) => w === id % width ? id + 1 : 0);
      const ids = range(9001, () => below(3000));
      const order = [...new Set(ids)];
      agree((workspace) => {
        const table = {
          entries: workspace.zeros(Int32Array, 2 ** 13),
          shift: 20,
          size: 0,
          slots: workspace.take(Int32Array, ids.length),
          fresh: workspace.take(Uint16Array, ids.length),
        };
        const words = resident(workspace, Int32Array.from(ids.flatMap(wordsOf)));
        workspace.kernels.hashWords(words, width, table.slots);
        const hashes = table.slots.slice();
        if (collide) table.slots.set(hashes.map((hash) => hash | 0x3fffffff));
        workspace.kernels.numberWords(
          table,
          words,
          width,
          workspace.take(Int32Array, 3000 * width),
        );
        same([...table.slots], ids.map((id) => order.indexOf(id)));
        same([...table.fresh.subarray(0, table.size)], order.map((id) => ids.indexOf(id)));
        return hashes;
      });
    });
  }

  it("spread words over wider rows", () => {
    agree((workspace) => {
      const rows = workspace.zeros(Int32Array, 8);
      workspace.kernels.spread(resident(workspace, Int32Array.of(1, 2)), 1, rows, 4);
      workspace.kernels.spread(
        resident(workspace, Int32Array.of(3, 4, 5, 6)),
        2,
        rows.subarray(1),
        4,
      );
      same([...rows], [1, 3, 4, 0, 2, 5, 6, 0]);
    });
  });

  it("number keys and add up values as their plain twins do", () => {
    const below = seeded(3);
    for (const length of LENGTHS) {
      const codes = Int32Array.from(range(length, () => below(300)));
      const values = Float64Array.from(range(length, (i) => [NaN, -0, -NaN][i] ?? below(99) / 7));
      agree((workspace) => {
        const { kernels, positions } = workspace;
        const slots = resident(workspace, codes);
        const found = kernels.firstRows(slots, workspace.zeros(Int32Array, 10), positions);
        const totals = workspace.zeros(Float64Array, 600);
        const doubles = resident(workspace, values);
        kernels.tally(slots, { items: doubles, base: 0, step: 1 }, totals);
        const narrowTotals = workspace.zeros(Float64Array, 600);
        for (const type of [Uint8Array, Uint16Array]) {
          const items = type.from(slots, (slot, i) => 211 * i + slot);
          kernels.tally(slots, { items, base: -7, step: 60 }, narrowTotals);
        }
        const least = workspace.take(Float64Array, 300).fill(Infinity);
        const hasValue = workspace.zeros(Uint8Array, 300);
        kernels.lower(slots, doubles, -1, least, hasValue);
        const records = workspace.zeros(Float64Array, 8 * 300);
        kernels.addMoments(slots, doubles, resident(workspace, values.toReversed()), records);
        kernels.unify(doubles);
        const words = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * length);
        const table = {
          entries: workspace.zeros(Int32Array, 2 ** 11),
          shift: 22,
          size: 0,
          slots: workspace.take(Int32Array, length),
          fresh: workspace.take(Uint16Array, length),
        };
        kernels.hashWords(words, 2, table.slots);
        kernels.numberWords(table, words, 2, workspace.take(Int32Array, 2 ** 10));
        kernels.pack(slots, 2 ** 31 + 1, table.slots);
        return [
          positions.subarray(0, found),
          totals,
          narrowTotals,
          [...records],
          [...least],
          hasValue,
          words,
          table.entries,
          slots,
        ]
          .map((array) => array.slice());
      });
    }
  });
});
