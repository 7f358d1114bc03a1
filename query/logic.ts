import type { Slab } from "../columns/slab.ts";
import type { Mask } from "../internal/mask.ts";
import { type Clause, OPAQUE, type Step } from "./step.ts";

/** The exact complement of a step. */
export class Not implements Step {
  readonly #step: Step;

  constructor(step: Step) {
    this.#step = step;
  }

  get access(): Step["access"] {
    return this.#step.access;
  }

  get cost(): number {
    return this.#step.cost + 1;
  }

  get clauses(): Step["clauses"] {
    return this.#step.clauses;
  }

  verdict(slab: Slab, start: number): boolean | undefined {
    const verdict = this.#step.verdict(slab, start);
    return verdict === undefined ? undefined : !verdict;
  }

  narrow(slab: Slab, start: number, mask: Mask): void {
    const passing = mask.copy();
    this.#step.narrow(slab, start, passing);
    mask.andNot(passing.words);
    passing.release();
  }
}

/** Clauses joined from left to right. Without any, all rows pass. */
export class Fold implements Step {
  readonly access = "nested";
  readonly #given: readonly Clause[];
  #planned: readonly Clause[] | undefined;

  #cost: number | undefined;
  #hasUnion = false;

  /** The first clause must merge with `"and"`. */
  constructor(clauses: readonly Clause[]) {
    this.#given = clauses;
    for (const { merge } of clauses) this.#hasUnion ||= merge === "or";
  }

  get cost(): number {
    return this.#cost ??= this.#given.reduce((cost, { step }) => cost + step.cost, 0);
  }

  get clauses(): readonly Clause[] {
    return this.#planned ??= this.#given.length > 1 ? cheapestFirst(this.#given) : this.#given;
  }

  verdict(slab: Slab, start: number): boolean | undefined {
    let soFar: boolean | undefined = true;
    for (const { merge, step } of this.clauses) {
      const decisive: boolean = merge === "or";
      if (soFar === decisive) continue;
      if (step.cost === OPAQUE) return undefined;
      const verdict = step.verdict(slab, start);
      if (verdict !== !decisive) soFar = verdict;
    }
    return soFar;
  }

  narrow(slab: Slab, start: number, mask: Mask): void {
    const candidates = this.#hasUnion ? mask.copy() : undefined;
    for (const { merge, step } of this.clauses) {
      if (merge === "and") {
        if (mask.count > 0) step.narrow(slab, start, mask);
      } else if (mask.count < candidates!.count) {
        const rest = candidates!.copy();
        rest.andNot(mask.words);
        step.narrow(slab, start, rest);
        mask.or(rest.words);
        rest.release();
      }
    }
    candidates?.release();
  }
}

/** Sorts each stretch of built-in intersections by cost. Nothing else commutes unnoticed. */
function cheapestFirst(clauses: readonly Clause[]): Clause[] {
  const planned: Clause[] = [];
  let stretch: Clause[] = [];
  const endStretch = () => {
    for (const clause of stretch.sort((a, b) => a.step.cost - b.step.cost)) planned.push(clause);
    stretch = [];
  };
  for (const clause of clauses) {
    if (clause.merge === "and" && clause.step.cost !== OPAQUE) {
      stretch.push(clause);
    } else {
      endStretch();
      planned.push(clause);
    }
  }
  endStretch();
  return planned;
}
