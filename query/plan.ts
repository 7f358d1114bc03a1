import type { Frame } from "../columns/frame.ts";
import { fail, unexpected } from "../internal/errors.ts";
import { MAX_QUERY_DEPTH, MAX_SUB_QUERIES } from "../internal/limits.ts";
import type { Context, Target } from "./context.ts";
import { Fold } from "./logic.ts";
import type { QueryTerm, Request } from "./request.ts";
import type { Source } from "./source.ts";
import type { Clause, Step } from "./step.ts";
import { compilerFor } from "./terms/terms.ts";

/** The terms of a request, compiled for one frame. */
export class Plan implements Context {
  readonly source: Source;
  readonly frame: Frame;
  readonly willRun: boolean;
  readonly root: Step;
  /** The columns that the terms read. */
  readonly columns: number[] = [];
  /** The terms of the request and of each sub-query. */
  readonly termLists: (readonly QueryTerm[])[] = [];
  isVolatile = false;
  readonly #ancestors: Request[] = [];

  /** With `newTerms`, only checks those, as if the request had them. */
  constructor(request: Request, frame: Frame, newTerms?: readonly QueryTerm[]) {
    this.source = request.source;
    this.frame = frame;
    this.willRun = !newTerms;
    this.root = this.nest(request, newTerms);
  }

  target(name: string | undefined): Target {
    if (name === undefined) unexpected("INVALID_QUERY", "a column name", name);
    const column = this.frame.header.position(name);
    this.columns.push(column);
    return { column, field: this.frame.header.fields[column] };
  }

  nest(request: Request, terms = request.terms): Step {
    if (this.#ancestors.includes(request)) fail("INVALID_QUERY", "a query cannot contain itself");
    if (this.#ancestors.length > MAX_QUERY_DEPTH) {
      fail("LIMIT_EXCEEDED", `sub-queries nest ${MAX_QUERY_DEPTH} deep at most`);
    }
    if (this.termLists.push(terms) > MAX_SUB_QUERIES) {
      fail("LIMIT_EXCEEDED", `a query holds ${MAX_SUB_QUERIES} sub-queries at most`);
    }
    this.#ancestors.push(request);
    const clauses: Clause[] = [];
    for (let i = 0; i < terms.length; i++) {
      const { type, column, merge = "and" } = terms[i];
      if (merge !== "and" && merge !== "or") {
        unexpected("INVALID_QUERY", 'merge to be "and" or "or"', merge, { column });
      }
      const step = compilerFor(type)(terms[i], this);
      const isUnion = i > 0 && merge === "or";
      // The conditions of a filter take their places among the other terms, by cost.
      if (type === "filter" && !isUnion && step instanceof Fold) {
        for (const clause of step.clauses) clauses.push(clause);
      } else {
        clauses.push({ type, column, merge: isUnion ? "or" : "and", step });
      }
    }
    this.#ancestors.pop();
    return new Fold(clauses);
  }
}
