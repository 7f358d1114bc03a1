import { describe, it } from "node:test";
import { Dictionary } from "../../columns/storage/dictionary.ts";
import { range, same, seeded } from "../support.js";

/** How many entries `work` puts into maps, which is what copying a dictionary costs. */
function insertionsBy(work) {
  const { set } = Map.prototype;
  let count = 0;
  Map.prototype.set = function (key, value) {
    count++;
    return set.call(this, key, value);
  };
  try {
    work();
  } finally {
    Map.prototype.set = set;
  }
  return count;
}

function filled(size) {
  const dictionary = new Dictionary();
  for (let i = 0; i < size; i++) dictionary.add(`old ${i}`);
  return dictionary;
}

describe("a dictionary", () => {
  it("acts as a list of its own, however it is shared and truncated", () => {
    const below = seeded(3);
    const pairs = [[new Dictionary(), []]];
    for (let step = 0; step < 20_000; step++) {
      const [dictionary, list] = pairs[below(pairs.length)];
      const roll = below(20);
      if (roll === 0) {
        pairs[below(Math.min(pairs.length + 1, 6))] = [dictionary.share(), [...list]];
      } else if (roll === 1) {
        list.length -= Math.min(list.length, below(below(10) === 0 ? 100 : 4));
        dictionary.truncate(list.length);
      } else {
        const value = `k${below(400)}`;
        same(dictionary.find(value) ?? -1, list.indexOf(value));
        if (!list.includes(value)) list.push(value);
        same(dictionary.add(value), list.indexOf(value));
      }
      if (step % 50 > 0) continue;
      same([[...dictionary.entries()], range(list.length, (i) => dictionary.at(i))], [list, list]);
    }
  });

  const ROUNDS = 4000;
  const loops = {
    "each copy takes over": (dictionary, i) => {
      const copy = dictionary.share();
      copy.add(`new ${i}`);
      return copy;
    },
    "each copy is dropped": (dictionary, i) => {
      dictionary.share().add(`new ${i}`);
      return dictionary;
    },
    "each entry is shared and then undone": (dictionary, i) => {
      const { size } = dictionary;
      dictionary.add("undone");
      dictionary.share();
      dictionary.truncate(size);
      dictionary.add(`new ${i}`);
      return dictionary;
    },
  };
  for (const [name, round] of Object.entries(loops)) {
    it(`costs little for each entry when ${name}`, () => {
      let dictionary = filled(10_000);
      const insertions = insertionsBy(() => {
        for (let i = 0; i < ROUNDS; i++) dictionary = round(dictionary, i);
      });
      same(insertions < 50 * ROUNDS, true, `${insertions} insertions`);
    });
  }

  it("holds nothing that a copy added, and little that was undone", () => {
    const dictionary = filled(10);
    const bytes = dictionary.byteLength;
    const copy = dictionary.share();
    for (let i = 0; i < 10_000; i++) copy.add(i);
    copy.truncate(10);
    same([dictionary.byteLength, copy.byteLength], [bytes, bytes]);
  });
});
