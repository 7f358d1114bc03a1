// Timing, checking and reporting. Each suite runs in a process of its own and prints JSON lines.
import { deepStrictEqual } from "node:assert";
import process from "node:process";

const only = new RegExp(process.argv[2] ?? "");
const heapStats = globalThis.Bun && (await import("bun:jsc")).heapStats;

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const EFFORT = Number(process.env.BENCH_EFFORT ?? 1);

/** The number of rows to use where a full run has `rows`. */
export const scaled = (rows) => Math.ceil(rows * SCALE);

export const isWanted = (work) => only.test(work);

/** One line of the table. `must` and `aim` bound `value` from below or, with `atMost`, above. */
export function report(line) {
  console.log(JSON.stringify(line));
}

/**
 * A contender is `run`, or `{ setup?, run, answer?, repeat? }`. `setup(i)` is not timed, and makes
 * the argument of `run` from the number of the repetition. `repeat` is for work too brief to time.
 * Work too slow to repeat is `{ measured() }`, which gives the ms of a run already made.
 */
const contenderOf = (given) => ({
  setup: (i) => i,
  answer: (result) => result,
  repeat: 1,
  ...typeof given === "function" ? { run: given } : given,
});

const ROUNDS = 3;
const BUDGET_MS = 240;
/** Work that takes this many budgets gets no further turns. */
const PATIENCE = 3;

const median = (times) => times.toSorted((a, b) => a - b)[(times.length - 1) >> 1];

/** Times a contender a turn at a time. `budget` is the ms that all its turns should take. */
function stopwatchOf(given, budget) {
  if (given.measured) return { takeTurn() {}, read: given.measured };
  const { setup, run, repeat } = contenderOf(given);
  const medians = [];
  let i = 2;
  let spent = 0;

  async function sample() {
    const input = await setup(i++);
    const started = performance.now();
    if (repeat === 1) globalThis.sink = run(input);
    else for (let k = 0; k < repeat; k++) globalThis.sink = run(input * repeat + k);
    if (globalThis.sink instanceof Promise) await globalThis.sink;
    const ms = performance.now() - started;
    globalThis.sink = undefined;
    return ms / repeat;
  }

  async function takeTurn() {
    if (spent > PATIENCE * budget) return;
    const started = performance.now();
    const times = [];
    do times.push(await sample()); while (performance.now() - started < budget / ROUNDS);
    spent += performance.now() - started;
    medians.push(median(times));
  }

  return { takeTurn, read: () => median(medians) };
}

/** Each contender's median time in ms. Turns even out a noisy machine. */
async function timeInTurns(contenders, budget = BUDGET_MS) {
  const stopwatches = contenders.map((each) => stopwatchOf(each, budget * EFFORT));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { takeTurn } of stopwatches) await takeTurn();
  }
  return stopwatches.map(({ read }) => read());
}

export const time = async (contender) => (await timeInTurns([contender]))[0];

async function answersOf(given) {
  const { setup, run, answer } = contenderOf(given);
  const answers = [];
  for (let i = 0; i < 2; i++) answers.push(await answer(await run(await setup(i))));
  return answers;
}

/** Times contenders that are checked and warm. */
export async function reportRace(work, ours, peers, budget) {
  const [ms, ...times] = await timeInTurns([ours, ...peers.map(([, peer]) => peer)], budget);
  for (const [i, [peer, , { must, aim, atMost } = {}]] of peers.entries()) {
    const peerMs = times[i];
    const value = atMost ? ms / peerMs : peerMs / ms;
    report({ work, peer, ms, peerMs, value, unit: "×", must, aim, atMost });
  }
}

/**
 * Times us and each peer. A peer is `[name, contender, goals?]`; it must give our answers unless
 * `goals.differs`. The value is how many times as fast we are or, with `atMost`, as slow.
 */
export async function race(work, ours, ...peers) {
  if (!isWanted(work)) return;
  const expected = await answersOf(ours);
  for (const [name, peer, goals] of peers) {
    const answers = await answersOf(peer);
    if (!goals?.differs) deepStrictEqual(answers, expected, `${work}: ${name} disagrees`);
  }
  await reportRace(work, ours, peers);
}

async function heapBytes() {
  // The engine keeps the text of the last match, which may be a whole file.
  /./.exec("x");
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
  const built = await build();
  // Kept for good, or it might be collected during a later weighing.
  weighed.push(built);
  return [built, await heapBytes() - before];
}
