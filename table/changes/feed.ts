import type { Commit } from "./commit.ts";

interface Subscriber {
  readonly call: (commit: Commit) => void;
  /** Whether it needs a commit's changes, which are recorded only for those who do. Watches don't. */
  readonly needsChanges: boolean;
  /** Set when it leaves, so that it misses the deliveries that are under way. */
  hasLeft: boolean;
}

/** The subscribers of one moment. */
export type Audience = readonly Subscriber[];

interface Delivery {
  readonly commit: Commit;
  readonly audience: Audience;
}

/** Delivers commits in order, also those that a listener causes. */
export class Feed {
  /** Replaced, never changed, so that a moment of it can be kept. */
  subscribers: Audience = [];
  readonly #queue: Delivery[] = [];

  get needsChanges(): boolean {
    return this.subscribers.some((one) => one.needsChanges);
  }

  /** Returns the function that leaves again. */
  join(call: (commit: Commit) => void, needsChanges: boolean): () => void {
    const subscriber: Subscriber = { call, needsChanges, hasLeft: false };
    this.subscribers = [...this.subscribers, subscriber];
    return () => {
      subscriber.hasLeft = true;
      this.subscribers = this.subscribers.filter((one) => one !== subscriber);
    };
  }

  /** Calls every watch, and the listeners that were there `atStart` of the commit. */
  publish(commit: Commit, atStart: Audience): void {
    const audience = this.subscribers === atStart
      ? atStart
      : this.subscribers.filter((one) => !one.needsChanges || atStart.includes(one));
    this.#deliver({ commit, audience });
  }

  /** Calls the watches that were not there `atStart` of a transaction, as they saw what it undid. */
  correctWatches(revision: number, atStart: Audience): void {
    if (this.subscribers === atStart) return;
    const audience = this.subscribers.filter((one) => !one.needsChanges && !atStart.includes(one));
    this.#deliver({ commit: { revision, changes: [] }, audience });
  }

  /** Calls everyone, and only then throws what any of them threw. */
  #deliver(delivery: Delivery): void {
    if (delivery.audience.length === 0) return;
    const queue = this.#queue;
    const isUnderWay = queue.length > 0;
    queue.push(delivery);
    if (isUnderWay) return;

    const errors: unknown[] = [];
    while (queue.length > 0) {
      const { commit, audience } = queue[0];
      for (const { call, hasLeft } of audience) {
        try {
          if (!hasLeft) call(commit);
        } catch (error) {
          errors.push(error);
        }
      }
      queue.shift();
    }
    if (errors.length > 1) throw new AggregateError(errors);
    if (errors.length === 1) throw errors[0];
  }
}
