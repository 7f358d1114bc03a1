// A race against DuckDB, for results that may be too big to compare whole.
import process from "node:process";
import { expectRows } from "./digest.js";
import { duckContender } from "./duck.js";
import { report, reportRace } from "./harness.js";

/**
 * `ours(i)` and `sql(i)` do the same work. `ordered` is `sql(0)` in the order that we promise, if
 * that needs saying; it is for the check alone, which also warms both up. `peers` are as for `race`.
 * A wrong answer or an error fails the run, but only once the other races are done.
 */
export async function raceDuck(work, { ours, sql, ordered = sql(0), peers = [] }, details = {}) {
  const { goals, ...timing } = details;
  try {
    const length = await expectRows(ours(0), ordered);
    await reportRace(work, ours, [["DuckDB", duckContender(sql, length), goals], ...peers], timing);
  } catch (error) {
    report({ work, peer: "DuckDB", error: error.message });
    console.error(`${work}:`, error);
    process.exitCode = 1;
  }
}
