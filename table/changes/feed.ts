import type { Commit } from "./commit.ts";

/** `call` is unset once it has unsubscribed, so that it misses deliveries that are under way. */
interface Subscriber {
  call: ((commit: Commit) => void) | undefined;
  /** Whether it needs a commit's changes, which are recorded only for those who do. */
  readonly needsChanges: boolean;
}

/** Delivers commits in order, also those that a listener causes. */
export class Feed {
  /** Replaced, never changed, so that a moment of it can be kept. */
  subscribers: readonly Subscriber[] = [];
  readonly #queue: [Commit, readonly Subscriber[]][] = [];

  /** Returns the function that leaves again. */
  join(call: (commit: Commit) => void, needsChanges: boolean): () => void {
    const subscriber: Subscriber = { call, needsChanges };
    this.subscribers = [...this.subscribers, subscriber];
    return () => {
      subscriber.call = undefined;
      this.subscribers = this.subscribers.filter(({ call }) => call);
    };
  }

  /**
   * Calls everyone who needs no changes or is among `recordedFor`, and only then throws what any of
   * them threw.
   */
  publish(commit: Commit, recordedFor: readonly Subscriber[]): void {
    const queue = this.#queue;
    const audience = this.subscribers.filter((one) =>
      !one.needsChanges || recordedFor.includes(one)
    );
    if (queue.push([commit, audience]) > 1) return;
    const errors: unknown[] = [];
    for (; queue.length > 0; queue.shift()) {
      const [commit, audience] = queue[0];
      for (const { call } of audience) {
        try {
          call?.(commit);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 0) throw errors.length > 1 ? new AggregateError(errors) : errors[0];
  }
}
