import type { Slab } from "../../columns/storage/slab.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Verdict } from "../../internal/spans.ts";

/** How a term finds its rows. */
export type AccessPath =
  | "position"
  | "key"
  | "filter"
  | "bitmap"
  | "sorted"
  | "scan"
  | "callback"
  | "nested";

/** The cost of a step that runs users' code. Nothing moves past it, and no verdict spares it. */
export const OPAQUE = Infinity;

/** A term, made ready for one frame. `start` is the position of the slab's first row. */
export interface Step {
  readonly access: AccessPath;
  /** Relative work for one slab; cheaper steps run first. */
  readonly cost: number;
  /** The steps inside this one, in running order. */
  readonly clauses?: readonly Clause[];
  /** Which rows are known to pass without reading them. */
  verdict(slab: Slab, start: number): Verdict;
  /** Keeps the rows of `mask` that pass. */
  narrow(slab: Slab, start: number, mask: Mask): void;
}

/** A step, with the term that it stands for. It merges with `"and"` unless it is a union. */
export interface Clause {
  readonly step: Step;
  readonly type?: string;
  readonly column?: string;
  readonly ignoreCase?: boolean;
  readonly isUnion?: boolean;
}
