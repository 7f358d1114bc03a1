// A race against DuckDB, for results that may be too big to compare whole.
import process from "node:process";
import { expectStored, storeExpected, viewOf } from "./digest.js";
import { duckContender } from "./duck.js";
import { report, reportRace } from "./harness.js";

/**
 * `ours(i)` and `sql(i)` do the same work. `ordered` is `sql(0)` in the order that we promise, if
 * that needs saying. It is for the check alone, which also warms everyone up. So are `arrange`,
 * which reorders our result, and the `margin` of `expectStored`. Further `peers` are
 * `{ name, run, ordered(), goals? }`. An error fails the run, once the other races are done.
 */
export async function raceDuck(work, plan, { goals, budget } = {}) {
  const { ours, sql, ordered = sql(0), arrange = (result) => result, margin, peers = [] } = plan;
  try {
    const length = await storeExpected(ordered);
    await expectStored("Colonnade", viewOf(arrange(ours(0))), length, margin);
    for (const peer of peers) await expectStored(peer.name, peer.ordered(), length, margin);
    await reportRace(work, ours, [
      ["DuckDB", duckContender(sql, length), goals],
      ...peers.map(({ name, run, goals }) => [name, run, goals]),
    ], budget);
  } catch (error) {
    report({ work, peer: "DuckDB", error: error.message });
    console.error(`${work}:`, error);
    process.exitCode = 1;
  }
}
