import type { Speller } from "../writes/edit.ts";
import type { Change } from "./commit.ts";

/** Keeps a table's commits. Unlike a listener, it hears of each beforehand, and may refuse it. */
export interface Journal {
  readonly spell: Speller;
  /** Throws if it takes no more commits. */
  checkOpen(): void;
  /** The table has the commit's rows, but not yet its revision. A throw undoes the commit. */
  record(revision: number, changes: readonly Change[]): void;
}
