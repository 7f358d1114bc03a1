import { sumOf } from "../../internal/scalars.ts";
import type { Verdict } from "../../internal/spans.ts";
import { type Clause, OPAQUE, type Step } from "./step.ts";

const OPPOSITE: Record<Verdict, Verdict> = { all: "none", none: "all", some: "some" };

/** The exact complement of a step. */
export function not(step: Step): Step {
  return {
    ...step,
    cost: step.cost + 1,
    verdict: (slab, start) => OPPOSITE[step.verdict(slab, start)],
    narrow: (slab, start, mask) => mask.drop((passing) => step.narrow(slab, start, passing)),
  };
}

/** Clauses joined from left to right. The first must not be a union. */
export function fold(given: readonly Clause[]): Step {
  const clauses = given.length > 1 ? cheapestFirst(given) : given;
  const hasUnion = clauses.some((clause) => clause.isUnion);
  return {
    access: "nested",
    cost: sumOf(clauses, (clause) => clause.step.cost),
    clauses,
    verdict(slab, start) {
      let soFar: Verdict = "all";
      for (const { isUnion, step } of clauses) {
        // A union cannot add to all rows, nor an intersection take from none.
        const decisive: Verdict = isUnion ? "all" : "none";
        if (soFar === decisive) continue;
        if (step.cost === OPAQUE) return "some";
        const verdict = step.verdict(slab, start);
        if (verdict !== OPPOSITE[decisive]) soFar = verdict;
      }
      return soFar;
    },
    narrow(slab, start, mask) {
      const candidates = hasUnion ? mask.copy() : undefined;
      for (const { isUnion, step } of clauses) {
        if (isUnion) {
          const rest = candidates!.copy();
          rest.andNot(mask.words);
          if (rest.count > 0) step.narrow(slab, start, rest);
          mask.or(rest.words);
          rest.release();
        } else if (mask.count > 0) {
          step.narrow(slab, start, mask);
        }
      }
      candidates?.release();
    },
  };
}

export const ALL_ROWS: Step = fold([]);
export const NO_ROWS: Step = not(ALL_ROWS);

/** Sorts each stretch of built-in intersections by cost. Nothing else commutes unnoticed. */
function cheapestFirst(clauses: readonly Clause[]): Clause[] {
  const ordered: Clause[] = [];
  let stretch: Clause[] = [];
  const endStretch = () => {
    stretch.sort((a, b) => a.step.cost - b.step.cost);
    for (const clause of stretch) ordered.push(clause);
    stretch = [];
  };
  for (const clause of clauses) {
    if (clause.isUnion || clause.step.cost === OPAQUE) {
      endStretch();
      ordered.push(clause);
    } else {
      stretch.push(clause);
    }
  }
  endStretch();
  return ordered;
}
