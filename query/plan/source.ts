import type { Header } from "../../columns/schema/header.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Keys } from "../../columns/indexes/keys.ts";
import type { KeptPredicate } from "../terms/kept_predicate.ts";

/** What one run of a query did. */
export interface QueryInfo {
  /** From start to end; for an iterator, that includes the time between its rows. */
  readonly durationMs: number;
  /** The rows in the slabs that had to be looked into. */
  readonly rowsScanned: number;
  /** The slabs that were ruled out without reading their rows. */
  readonly slabsSkipped: number;
  /** The rows that the query covered, after paging. */
  readonly resultCount: number;
}

/** All that a query needs of its table. */
export interface Source {
  /** The current contents. */
  currentFrame(): Frame;
  /** The same, for a reader that may outlive a rollback. */
  lastingFrame(): Frame;
  readonly header: Header;
  readonly keys: Keys;
  readonly predicates: ReadonlyMap<string, KeptPredicate>;
  readonly opts: { readonly onQuery?: (info: QueryInfo) => void };
  /** Runs `work`, which calls users' code, and refuses writes meanwhile. */
  readOnly<T>(work: () => T): T;
}
