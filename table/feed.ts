import type { Commit } from "./commit.ts";

interface Subscriber {
  /** Unset once it has unsubscribed, so that it misses deliveries that are under way. */
  call: ((commit: Commit) => void) | undefined;
}

/** Who is to hear of commits. The list is replaced, never changed, so a moment of it can be kept. */
class Audience {
  members: readonly Subscriber[] = [];

  /** Returns the function that leaves again. */
  join(call: (commit: Commit) => void): () => void {
    const member: Subscriber = { call };
    this.members = [...this.members, member];
    return () => {
      member.call = undefined;
      this.members = this.members.filter((other) => other !== member);
    };
  }
}

/** Delivers commits in order, also those that a listener causes. */
export class Feed {
  /** They get each commit's changes, which are recorded only for them. */
  readonly listeners = new Audience();
  /** They need only know that something changed. */
  readonly watchers = new Audience();
  readonly #queue: [Commit, readonly Subscriber[]][] = [];

  /** Calls everyone, and only then throws what any of them threw. */
  publish(commit: Commit, listeners: readonly Subscriber[]): void {
    const audience = [...listeners, ...this.watchers.members];
    if (audience.length === 0 || this.#queue.push([commit, audience]) > 1) return;
    const errors: unknown[] = [];
    for (; this.#queue.length > 0; this.#queue.shift()) {
      const [commit, audience] = this.#queue[0];
      for (const { call } of audience) {
        try {
          call?.(commit);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length === 1) throw errors[0];
    if (errors.length > 1) throw new AggregateError(errors, "several listeners threw");
  }
}
