// A nearest-neighbour search, against a plain loop and against only copying the vectors.
import { isWanted, race, scaled } from "../harness.js";
import { Table } from "../library.js";

const WORK = "the 10 nearest of 100,000 vectors of 128";
const COUNT = scaled(100_000);
const WIDTH = 128;
const NEAREST = 10;

function nearestByLoop(numbers, target) {
  const best = [];
  for (let id = 0; id < COUNT; id++) {
    let sum = 0;
    for (let k = 0; k < WIDTH; k++) {
      const difference = numbers[id * WIDTH + k] - target[k];
      sum += difference * difference;
    }
    if (best.length === NEAREST && sum >= best[NEAREST - 1].sum) continue;
    best.push({ id, sum });
    best.sort((a, b) => a.sum - b.sum).splice(NEAREST);
  }
  return best.map(({ id }) => id);
}

export async function raceNearest() {
  if (!isWanted(WORK)) return;
  let state = 1;
  const next = () => (state = state * 48_271 % 0x7fffffff) / 0x7fffffff;
  const numbers = new Float32Array(COUNT * WIDTH).map(next);
  const copy = new Float32Array(numbers.length);
  const targets = Array.from({ length: 16 }, () => new Float32Array(WIDTH).map(next));
  const table = Table.from(Array.from({ length: COUNT }, (_, id) => ({
    id,
    vector: numbers.subarray(id * WIDTH, (id + 1) * WIDTH),
  })));
  await race(
    WORK,
    (i) =>
      table.query().derive((c) => ({ distance: c.vector.distance(targets[i % 16]) }))
        .sortBy("distance").limit(NEAREST).select("id").toArray().map(({ id }) => id),
    ["a plain loop", (i) => nearestByLoop(numbers, targets[i % 16]), { must: 3 }],
    ["copying them", () => copy.set(numbers), { differs: true, atMost: true, aim: 2 }],
  );
}
