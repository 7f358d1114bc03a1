import { expectInput, fail } from "../../internal/errors.ts";
import type { TableState } from "./state.ts";

function refuseAsync(): never {
  fail("INVALID_STATE", "a transaction cannot be async");
}

/** A user's transaction. */
export function transaction<T>(state: TableState, work: () => T): T {
  expectInput(typeof work === "function", "a function", work);
  // Not even started, as whatever follows its first `await` would write outside the transaction.
  if (work.constructor.name === "AsyncFunction") refuseAsync();
  return state.transaction(() => {
    const result = work();
    const promise = result as PromiseLike<unknown> | undefined;
    if (typeof promise?.then !== "function") return result;
    // The caller gets our error, and no promise whose own they could catch.
    promise.then(undefined, () => {});
    refuseAsync();
  });
}
