// Runs each scenario, and prints a line of JSON with the heap that it holds on to. This is a process
// of its own, so that it can collect garbage and no other test's objects come and go.
import process from "node:process";
import { SCENARIOS, warmUp } from "./scenarios.js";

const jsc = globalThis.Bun ? await import("bun:jsc") : undefined;

function collectAndMeasure() {
  // The engine keeps the last text that any regular expression matched.
  /./.exec("nothing");
  if (jsc) {
    globalThis.Bun.gc(true);
    return jsc.heapStats().heapSize;
  }
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/**
 * The heap, with its array buffers. Those are freed in the background, stale stack slots keep
 * objects for a while, and JavaScriptCore counts the text behind a substring only at its second
 * collection. So this collects until the figure stops changing.
 */
async function heapBytes() {
  const noise = 50_000;
  let last = Infinity;
  let steady = 0;
  while (steady < 2) {
    await new Promise((resume) => setTimeout(resume, 10));
    const bytes = collectAndMeasure();
    steady = Math.abs(bytes - last) > noise ? 0 : steady + 1;
    last = bytes;
  }
  return last;
}

/** Kept for good, or one scenario's tables might be collected while the next is weighed. */
const kept = [];

// The first calls compile megabytes of code, which is no table's.
warmUp();

let before = await heapBytes();
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  kept.push(await scenario());
  const after = await heapBytes();
  // Only now, since measuring a table may make it let go of something.
  const { byteLength } = kept.at(-1);
  console.log(JSON.stringify({ name, heap: after - before, byteLength }));
  before = after;
}
