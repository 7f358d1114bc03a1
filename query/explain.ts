import type { Frame } from "../columns/frame.ts";
import { kernels } from "../internal/kernels/active.ts";
import { Plan } from "./plan.ts";
import type { Merge, Request } from "./request.ts";
import type { AccessPath, Step } from "./step.ts";

/** One term of a {@linkcode QueryPlan}. */
export interface PlannedTerm {
  /** The type of the term, or the operator of a filter's condition. */
  readonly type: string;
  /** The column that it reads, if it names one. */
  readonly column?: string;
  /** How it joins the terms before it. */
  readonly merge: Merge;
  /** How it finds its rows. An index still gives way to a scan in a slab where that is cheaper. */
  readonly access: AccessPath;
  /** The slabs in which it is known to have no match. */
  readonly slabsSkipped: number;
  /** The terms inside it. */
  readonly terms?: readonly PlannedTerm[];
}

/** How a query would run. */
export interface QueryPlan {
  /** The terms, in running order. */
  readonly terms: readonly PlannedTerm[];
  /** The number of slabs in the table. */
  readonly slabs: number;
  /** The slabs that the query as a whole rules out without reading their rows. */
  readonly slabsSkipped: number;
  /** Whether scans run as WebAssembly SIMD, or as plain JavaScript because the host forbids that. */
  readonly kernels: "simd" | "plain";
}

function countSkipped({ slabs, starts }: Frame, step: Step): number {
  return slabs.filter((slab, i) => step.verdict(slab, starts[i]) === false).length;
}

function describe(frame: Frame, { clauses = [] }: Step): PlannedTerm[] {
  return clauses.map(({ type, column, merge, step }) => ({
    type,
    ...(column !== undefined && { column }),
    merge,
    access: step.access,
    slabsSkipped: countSkipped(frame, step),
    ...(step.clauses && { terms: describe(frame, step) }),
  }));
}

export function explain(request: Request): QueryPlan {
  const { frame, root } = new Plan(request, request.source.frame);
  return {
    terms: describe(frame, root),
    slabs: frame.slabs.length,
    slabsSkipped: countSkipped(frame, root),
    kernels: kernels().name,
  };
}
