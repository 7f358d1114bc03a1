import type { Frame } from "../../columns/storage/frame.ts";
import { checkLimit, expectQuery, fail } from "../../internal/errors.ts";
import { MAX_QUERY_DEPTH, MAX_SUB_QUERIES } from "../../internal/limits.ts";
import type { Context, Target } from "./context.ts";
import { ALL_ROWS, fold } from "./logic.ts";
import type { QueryTerm, Request } from "./request.ts";
import type { Source } from "./source.ts";
import type { Clause, Step } from "./step.ts";
import { compilerFor } from "../terms/registry.ts";

/** The terms of a request, compiled for one frame. */
export class Plan implements Context {
  readonly source: Source;
  readonly frame: Frame;
  readonly willRun: boolean;
  readonly root: Step;
  /** The columns that the terms read. */
  readonly columns: number[] = [];
  /** The terms of the request and of each sub-query, as they were when compiled. */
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
    expectQuery(name !== undefined, "a column name", name);
    const column = this.frame.header.position(name);
    this.columns.push(column);
    return { column, field: this.frame.header.fields[column] };
  }

  nest(request: Request, terms: readonly QueryTerm[] = request.terms.slice()): Step {
    if (this.#ancestors.includes(request)) fail("INVALID_QUERY", "a query cannot contain itself");
    checkLimit(this.#ancestors.length, MAX_QUERY_DEPTH, "levels of sub-queries");
    this.#ancestors.push(request);
    this.termLists.push(terms);
    checkLimit(this.termLists.length, MAX_SUB_QUERIES, "sub-queries");
    const clauses: Clause[] = [];
    for (const term of terms) {
      const { merge = "and" } = term;
      expectQuery(
        merge === "and" || merge === "or",
        'merge to be "and" or "or"',
        merge,
        term.column,
      );
      const step = compilerFor(term.type)(term, this);
      const isUnion = clauses.length > 0 && merge === "or";
      if (term.type === "filter" && !isUnion) {
        // The conditions of a filter take their places among the other terms, by cost.
        for (const condition of step.clauses!) clauses.push(condition);
      } else {
        clauses.push({ step, type: term.type, column: term.column, isUnion });
      }
    }
    this.#ancestors.pop();
    return this.willRun ? fold(clauses) : ALL_ROWS;
  }
}

/** Throws unless the request could take these terms too. Those that it has are not looked at. */
export function checkTerms(request: Request, terms: readonly QueryTerm[]): void {
  new Plan(request, request.source.currentFrame(), terms);
}
