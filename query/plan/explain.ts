import { kernels } from "../../internal/kernels/active.ts";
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

export function explain(request: Request): QueryPlan {
  const { frame: { slabs, starts }, root } = new Plan(request, request.source.currentFrame());
  const describe = ({ clauses, verdict }: Step) => ({
    slabsSkipped: slabs.filter((slab, i) => verdict(slab, starts[i]) === "none").length,
    ...(clauses && {
      terms: clauses.map(({ type, column, isUnion, step }): PlannedTerm => ({
        type: type!,
        ...(column !== undefined && { column }),
        merge: isUnion ? "or" : "and",
        access: step.access,
        ...describe(step),
      })),
    }),
  });
  return { ...describe(root), slabs: slabs.length, kernels: kernels().name } as QueryPlan;
}
