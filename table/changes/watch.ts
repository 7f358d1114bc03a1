import { checkFunction } from "../../internal/checks.ts";
import { cloneData, equalData } from "../../internal/data.ts";
import { isIterable } from "../../internal/shapes.ts";
import type { Memo } from "../../query/plan/memo.ts";
import type { Request } from "../../query/plan/request.ts";
import type { TableState } from "../state/state.ts";

/** A result as it is now, whatever the listener or a later write does to it. Tables become rows. */
function imageOf(result: unknown): unknown {
  return cloneData(
    result,
    (other) => isIterable(other) && !("next" in other) ? imageOf([...other]) : other,
  );
}

/** Calls `listener` now, and after each commit that changes what `evaluate` gives. */
export function watch<T>(
  state: TableState,
  request: Request,
  evaluate: (request: Request) => T,
  listener: (result: T) => void,
): () => void {
  checkFunction(listener);
  const watched = { ...request };
  let memo: Memo = { previous: [], current: [] };
  let lastImage: unknown;

  const refresh = () => {
    memo = { previous: memo.current, current: [] };
    const result = state.readOnly(() => evaluate({ ...watched, memo }));
    // In a list, even a first result of `undefined` is news.
    const image = imageOf([result]);
    if (equalData(lastImage, image)) return;
    lastImage = image;
    listener(result);
  };

  // Joining first lets the watch see a write that its own first call makes.
  const stop = state.feed.join(refresh, false);
  try {
    refresh();
  } catch (error) {
    stop();
    throw error;
  }
  return stop;
}
