import type { Columns } from "../expressions/node.ts";
import type { Criterion } from "../sort/criteria.ts";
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

/** All derived columns after one call of `derive`. */
export interface Derivation {
  readonly columns: Columns;
  /** The number of terms that came before, and do not see them. */
  readonly firstTerm: number;
}

/** What a `Query` has been told so far. */
export interface Request {
  readonly source: Source;
  /** Grows in place, so whoever keeps it takes a copy. The other lists are only replaced. */
  readonly terms: QueryTerm[];
  criteria: readonly Criterion[];
  derivations?: readonly Derivation[];
  limit: number;
  offset: number;
  /** The columns of result rows, if not all. */
  names?: readonly string[];
  /** Given while the request is watched. */
  memo?: Memo;
}

export function requestFor(source: Source, ...terms: QueryTerm[]): Request {
  return { source, terms, criteria: [], limit: Infinity, offset: 0 };
}

/** A request that later changes to this one do not reach. */
export function copyRequest(request: Request): Request {
  return { ...request, terms: request.terms.slice() };
}

export function isPaged({ offset, limit }: Request): boolean {
  return offset > 0 || limit < Infinity;
}

export function derivedColumns({ derivations }: Request): Columns | undefined {
  return derivations?.at(-1)?.columns;
}
