import type { Frame } from "../../columns/storage/frame.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { Plan } from "./plan.ts";
import type { Merge, Request } from "./request.ts";
import type { AccessPath, Clause, Step } from "./step.ts";

/** One term of a {@linkcode QueryPlan}. */
export interface PlannedTerm {
  /** The type of the term, or the operator of a filter's condition. */
  readonly type: string;
  /** The column that it reads, if it names one. */
  readonly column?: string;
  /** Given if it compares text in lower case. */
  readonly ignoreCase?: true;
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
  const frame = request.source.currentFrame();
  const { root } = new Plan(request, frame);
  return {
    slabsSkipped: slabsSkipped(root, frame),
    terms: root.clauses!.map((clause) => describe(clause, frame)),
    slabs: frame.slabs.length,
    kernels: kernels().name,
  };
}

function describe(clause: Clause, frame: Frame): PlannedTerm {
  const { type, column, ignoreCase, isUnion, step } = clause;
  return {
    type: type!,
    ...(column !== undefined && { column }),
    ...(ignoreCase && { ignoreCase }),
    merge: isUnion ? "or" : "and",
    access: step.access,
    slabsSkipped: slabsSkipped(step, frame),
    ...(step.clauses && { terms: step.clauses.map((inner) => describe(inner, frame)) }),
  };
}

function slabsSkipped(step: Step, { slabs, starts }: Frame): number {
  return slabs.filter((slab, i) => step.verdict(slab, starts[i]) === "none").length;
}
