import { lastIndexWhere } from "../../internal/scalars.ts";
import type { Header } from "../../columns/schema/header.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { checkLimit, expectQuery, fail } from "../../internal/errors.ts";
import { MAX_QUERY_DEPTH, MAX_SUB_QUERIES } from "../../internal/limits.ts";
import { cached } from "../../internal/cached.ts";
import { buildColumns } from "../expressions/build.ts";
import { Derived } from "../expressions/derive.ts";
import type { Columns } from "../expressions/node.ts";
import type { Context, Target } from "./context.ts";
import { ALL_ROWS, fold } from "./logic.ts";
import { derivedColumns, type QueryTerm, type Request } from "./request.ts";
import type { Source } from "./source.ts";
import type { Clause, Step } from "./step.ts";
import { compilerFor } from "../terms/registry.ts";

/** Terms that name the table's own columns, whatever was derived. */
const ON_STORED_COLUMNS = ["expression", "notExpression", "nest", "with", "without"];

/** The terms of a request, compiled for one frame. */
export class Plan implements Context {
  readonly source: Source;
  /** With the derived columns: while a term is compiled, those that it sees. */
  frame: Frame;
  readonly willRun: boolean;
  readonly root: Step;
  /** The columns that the terms read. */
  readonly columns: number[] = [];
  /** The terms of the request and of each sub-query, as they were when compiled. */
  readonly termLists: (readonly QueryTerm[])[] = [];
  isVolatile = false;
  readonly #ancestors: Request[] = [];
  readonly #stored: Frame;
  #derived: Map<Columns, Derived> | undefined;

  /** With `newTerms`, only checks those, as if the request had them. */
  constructor(request: Request, frame: Frame, newTerms?: readonly QueryTerm[]) {
    this.source = request.source;
    this.frame = frame;
    this.willRun = !newTerms;
    this.#stored = frame;
    const root = this.nest(request, newTerms);
    const columns = derivedColumns(request);
    this.root = columns ? onSlabsOf(frame, root) : root;
    if (columns && this.willRun) {
      this.frame = this.#derive(columns).frame(() => this.selecting(frame, root));
    }
  }

  /** The step for the rows of the table's frame whose derived values are used. */
  protected selecting(_stored: Frame, terms: Step): Step {
    return terms;
  }

  #derive(columns: Columns): Derived {
    // Derived segments are new in each run, so there is nothing to remember them by.
    this.isVolatile = true;
    this.#derived ??= new Map();
    return cached(this.#derived, columns, () => new Derived(this.#stored, columns, this.willRun));
  }

  /** The step of a term that sees these derived columns. It runs on the table's slabs. */
  #compile(term: QueryTerm, columns: Columns | undefined): Step {
    const compile = compilerFor(term.type);
    if (!columns || ON_STORED_COLUMNS.includes(term.type)) return compile(term, this);
    const derived = this.#derive(columns);
    const known = this.columns.length;
    this.frame = this.#stored.with(derived.header);
    const step = compile(term, this);
    this.frame = this.#stored;
    const read = this.columns.slice(known);
    if (term.type !== "filter") return derived.feed(step, read);
    return fold(step.clauses!.map((clause) => {
      const own = clause.column === undefined ? read : [derived.header.position(clause.column)];
      return { ...clause, step: derived.feed(clause.step, own) };
    }));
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
    for (const [position, term] of terms.entries()) {
      const { merge = "and" } = term;
      expectQuery(
        merge === "and" || merge === "or",
        'merge to be "and" or "or"',
        merge,
        term.column,
      );
      const isNew = !this.willRun && this.#ancestors.length === 1;
      const { derivations = [] } = request;
      const last = lastIndexWhere(derivations, ({ firstTerm }) => isNew || firstTerm <= position);
      const seen = last < 0 ? undefined : derivations[last];
      const step = this.#compile(term, seen?.columns);
      const isUnion = clauses.length > 0 && merge === "or";
      if ((term.type === "filter" || term.type === "expression") && !isUnion) {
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

/** A step that reads the slabs of `frame`, whichever with the same rows it is given. */
function onSlabsOf(frame: Frame, step: Step): Step {
  const slabAt = (start: number) => frame.slabs[frame.locate(start)];
  return {
    ...step,
    verdict: (_, start) => step.verdict(slabAt(start), start),
    narrow: (_, start, mask) => step.narrow(slabAt(start), start, mask),
  };
}

/** The columns that the request has by now, to check names and types against. */
export function headerOf(request: Request, columns = derivedColumns(request)): Header {
  const { source } = request;
  return columns ? new Derived(source.currentFrame(), columns, false).header : source.header;
}

/** Adds the columns that `build` returns, unless one is bad. */
export function derive(request: Request, build: unknown): void {
  const earlier = derivedColumns(request);
  const added = buildColumns(build, request.source.header, earlier);
  const columns = new Map([...earlier ?? [], ...added]);
  headerOf(request, columns);
  const firstTerm = request.terms.length;
  request.derivations = [...request.derivations ?? [], { columns, firstTerm }];
  request.names &&= [...new Set([...request.names, ...added.keys()])];
}

/** Throws unless the request could take these terms too. Those that it has are not looked at. */
export function checkTerms(request: Request, terms: readonly QueryTerm[]): void {
  new Plan(request, request.source.currentFrame(), terms);
}
