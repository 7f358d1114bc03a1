import { ok } from "node:assert";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { AT_REST, SCENARIOS } from "./scenarios.js";

/** For compiled code, the kernels' scratch memory and caches of a fixed size. */
const SLACK_BYTES = 3_000_000;
const MAX_RATIO = 1.5;

function weighScenarios() {
  const script = fileURLToPath(new URL("weigh.js", import.meta.url));
  // V8's own cache of `new Function` code outlasts forced collections, and would hide ours.
  const v8Flags = "--v8-flags=--expose-gc,--no-compilation-cache";
  const flags = globalThis.Deno ? ["run", "-A", v8Flags] : [];
  const printed = execFileSync(process.execPath, [...flags, script], { encoding: "utf8" });
  const weights = printed.trim().split("\n").map((line) => JSON.parse(line));
  return new Map(weights.map((weight) => [weight.name, weight]));
}

describe("the heap after collection", () => {
  let weights;
  const weightOf = (name) => {
    weights ??= weighScenarios();
    return weights.get(name);
  };

  it("is measured with its array buffers and strings", () => {
    const { heap, byteLength } = weightOf(AT_REST);
    ok(byteLength > 2 * SLACK_BYTES && heap > 0.75 * byteLength, `${heap} of ${byteLength} bytes`);
  });

  for (const name of Object.keys(SCENARIOS)) {
    it(`is near byteLength for ${name}`, () => {
      const { heap, byteLength } = weightOf(name);
      const most = MAX_RATIO * byteLength + SLACK_BYTES;
      ok(heap <= most, `expected at most ${most} bytes for ${byteLength}, found ${heap}`);
    });
  }
});
