import type { Header } from "../../columns/schema/header.ts";
import { checkFunction } from "../../internal/checks.ts";
import { type Memo, nextMemo } from "../../query/plan/memo.ts";
import type { Request } from "../../query/plan/request.ts";
import type { TableState } from "../state/state.ts";
import { equalImages, type Image, imageOf } from "./image.ts";

/** The last evaluation that succeeded, and the columns and filters that it had. */
interface Evaluation {
  readonly image: Image;
  readonly header: Header;
  readonly predicates: TableState["predicates"];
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
  let memo: Memo | undefined;
  let last: Evaluation | undefined;

  function evaluateAgain(): T {
    const { header, predicates } = state;
    memo = nextMemo(memo);
    try {
      const result = evaluate({ ...watched, memo });
      last = { image: imageOf(result, header.fields), header, predicates };
      return result;
    } catch (error) {
      // Other failures may pass, but this one would come back with every commit.
      if (last && hasLostSince(last, state)) stop();
      throw error;
    }
  }

  function refresh(): void {
    const before = last;
    const result = state.readOnly(evaluateAgain);
    if (!before || !equalImages(before.image, last!.image)) listener(result);
  }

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

/** Whether a column or a filter has gone, or is no longer what it was. */
function hasLostSince(then: Evaluation, { header, predicates }: TableState): boolean {
  const hasLostColumn = then.header.fields.some(({ name, spec }) =>
    !header.has(name) || header.field(name).spec !== spec
  );
  return hasLostColumn || [...then.predicates.keys()].some((name) => !predicates.has(name));
}
