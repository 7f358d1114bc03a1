// What the readers of snapshots do alike.
import { fail, show } from "../../internal/errors.ts";
import type { CellBudget } from "../../internal/limits.ts";

export function checkVersion(found: unknown, newest: number): void {
  if (Number.isInteger(found) && (found as number) >= 1 && (found as number) <= newest) return;
  fail(
    "INVALID_SNAPSHOT",
    `expected format ${newest > 1 ? `1 to ${newest}` : 1}, found version ${
      show(found)
    }; try a newer release`,
  );
}

export function parseJSON(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    fail(
      "INVALID_SNAPSHOT",
      `expected JSON: ${(cause as Error).message}`,
      undefined,
      undefined,
      cause,
    );
  }
}

/** The budget has counted one value for each tuple so far. */
export function spendOnTuples(tuples: readonly unknown[], budget: CellBudget): void {
  for (const tuple of tuples) {
    if (Array.isArray(tuple) && tuple.length > 1) budget.spend(tuple.length - 1);
  }
}
