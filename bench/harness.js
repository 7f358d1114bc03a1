// Timing, checking and reporting. Each suite runs in a process of its own and prints JSON lines.
import { deepStrictEqual } from "node:assert";
import process from "node:process";
import { measure } from "mitata";

const only = new RegExp(process.argv[2] ?? "");
const heapStats = globalThis.Bun && (await import("bun:jsc")).heapStats;

export const isWanted = (work) => only.test(work);

/** One line of the table. `must` and `aim` bound `value` from below or, with `atMost`, above. */
export function report(line) {
  console.log(JSON.stringify(line));
}

/**
 * A contender is `run`, or `{ setup?, run, answer?, repeat? }`. `setup(i)` is not timed, and makes
 * the argument of `run` from the number of the repetition. `repeat` is for work too brief to time.
 */
const contenderOf = (given) => ({
  setup: (i) => i,
  answer: (result) => result,
  repeat: 1,
  ...typeof given === "function" ? { run: given } : given,
});

const ROUNDS = 5;

/** A function that runs the contender for a while, and gives its median time in ms. */
function samplerOf(given) {
  const { setup, run, repeat } = contenderOf(given);
  let i = 2;
  const repeated = (first) => {
    for (let k = 0; k < repeat; k++) globalThis.sink = run(first * repeat + k);
  };
  const bench = repeat > 1 ? repeated : (input) => globalThis.sink = run(input);
  const options = {
    min_samples: 1,
    min_cpu_time: 150e6,
    max_samples: 2000,
    batch_threshold: 0,
    warmup_samples: 0,
    gc: false,
  };
  return async () => {
    const { p50 } = await measure(function* () {
      yield { 0: () => setup(i++), bench };
    }, { ...options });
    globalThis.sink = undefined;
    return p50 / 1e6 / repeat;
  };
}

/** Each contender's median over several rounds, after one to warm up. Turns even out a noisy machine. */
async function timeInTurns(contenders) {
  const samplers = contenders.map(samplerOf);
  const times = contenders.map(() => []);
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [i, sample] of samplers.entries()) times[i].push(await sample());
  }
  return times.map((each) => each.slice(1).sort((a, b) => a - b)[ROUNDS >> 1]);
}

export const time = async (contender) => (await timeInTurns([contender]))[0];

async function answersOf(given) {
  const { setup, run, answer } = contenderOf(given);
  const answers = [];
  for (let i = 0; i < 2; i++) answers.push(await answer(await run(await setup(i))));
  return answers;
}

/**
 * Times us and each peer. A peer is `[name, contender, goals?]`; it must give our answers unless
 * `goals.differs`. The value is how many times as fast we are or, with `atMost`, as slow.
 */
export async function race(work, ours, ...peers) {
  if (!isWanted(work)) return;
  const expected = await answersOf(ours);
  for (const [name, peer, goals] of peers) {
    if (!goals?.differs) {
      deepStrictEqual(await answersOf(peer), expected, `${work}: ${name} disagrees`);
    }
  }
  const [ms, ...times] = await timeInTurns([ours, ...peers.map(([, peer]) => peer)]);
  for (const [i, [peer, , { must, aim, atMost } = {}]] of peers.entries()) {
    const peerMs = times[i];
    report({
      work,
      peer,
      ms,
      peerMs,
      value: atMost ? ms / peerMs : peerMs / ms,
      unit: "×",
      must,
      aim,
      atMost,
    });
  }
}

async function heapBytes() {
  for (let i = 0; i < 4; i++) {
    if (heapStats) Bun.gc(true);
    else globalThis.gc();
    await new Promise((resume) => setTimeout(resume, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapStats ? heapStats().heapSize : heapUsed + external;
}

const weighed = [];

/** What `build` makes, and the heap that it holds on to. */
export async function weigh(build) {
  const before = await heapBytes();
  const built = build();
  // Kept for good, or it might be collected during a later weighing.
  weighed.push(built);
  return [built, await heapBytes() - before];
}
