import { fail, unexpected } from "../internal/errors.ts";
import type { Store } from "./store.ts";

function refuseAsync(): never {
  fail("INVALID_STATE", "expected a transaction that ends before it returns, found an async one");
}

/** A user's transaction. */
export function transaction<T>(store: Store, work: () => T): T {
  if (typeof work !== "function") unexpected("INVALID_INPUT", "a function to run", work);
  // Not even started, as whatever follows its first `await` would write outside the transaction.
  if (work.constructor.name === "AsyncFunction") refuseAsync();
  return store.transaction(() => {
    const result = work();
    const promise = result as PromiseLike<unknown> | undefined;
    if (typeof promise?.then !== "function") return result;
    // The caller gets our error, and no promise whose own they could catch.
    promise.then(undefined, () => {});
    refuseAsync();
  });
}
