import type { Memo } from "./memo.ts";
import type { Source } from "./source.ts";

/** How a term joins the result of the terms before it. */
export type Merge = "and" | "or";

/** A term as data. */
export interface QueryTerm<R = Record<string, unknown>> {
  /** A built-in type of term, or a name given to `registerQueryOp`. */
  readonly type: string;
  /** The column that it looks at. */
  readonly column?: keyof R & string;
  /** The operand. */
  readonly value?: unknown;
  /** The column names of `matchPartialRow`; anything, for a custom term. */
  readonly params?: unknown;
  /** `"and"` if left out. */
  readonly merge?: Merge;
}

export type Comparator = (a: unknown, b: unknown) => number;

/** One argument of `sortBy`. Without a name, `compare` gets rows. */
export interface Criterion {
  readonly name?: string;
  readonly compare?: Comparator;
  readonly ascending: boolean;
}

/** What a `Query` has been told so far. The lists are replaced, never changed. */
export class Request {
  readonly source: Source;
  terms: readonly QueryTerm[];
  criteria: readonly Criterion[] = [];
  limit = Infinity;
  offset = 0;
  /** The columns of result rows, if not all. */
  names: readonly string[] | undefined = undefined;

  /** Given while the request is watched. */
  memo: Memo | undefined = undefined;

  constructor(source: Source, terms: readonly QueryTerm[] = []) {
    this.source = source;
    this.terms = terms;
  }

  get isPaged(): boolean {
    return this.offset > 0 || this.limit !== Infinity;
  }

  clone(): Request {
    return Object.assign(new Request(this.source), this);
  }
}
