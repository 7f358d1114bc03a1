import { checkFunction, isIterable } from "../internal/checks.ts";
import { cloneData, equalData } from "../internal/data.ts";
import { Memo } from "../query/memo.ts";
import type { Request } from "../query/request.ts";
import type { Store } from "./store.ts";

/** A result as it is now, whatever the listener or a later write does to it. Tables become rows. */
function imageOf(result: unknown): unknown {
  return cloneData(
    result,
    (other) => isIterable(other) && !("next" in other) ? imageOf([...other]) : other,
  );
}

/** Calls `listener` now, and after each commit that changes what `evaluate` gives. */
export function watch<T>(
  store: Store,
  request: Request,
  evaluate: (request: Request) => T,
  listener: (result: T) => void,
): () => void {
  checkFunction(listener, "the listener");
  const watched = request.clone();
  const memo = watched.memo = new Memo();
  let last: { image: unknown } | undefined;

  const refresh = () => {
    memo.turn();
    const result = store.readOnly(() => evaluate(watched.clone()));
    const image = imageOf(result);
    if (last && equalData(last.image, image)) return;
    last = { image };
    listener(result);
  };

  // Joining first lets the watch see a write that its own first call makes.
  const stop = store.feed.watchers.join(refresh);
  try {
    refresh();
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}
