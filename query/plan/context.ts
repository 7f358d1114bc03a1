import type { Field } from "../../columns/schema/field.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { QueryTerm, Request } from "./request.ts";
import type { Source } from "./source.ts";
import type { Step } from "./step.ts";

/** A column of the frame that a query runs on. */
export interface Target {
  readonly column: number;
  readonly field: Field;
}

/** What terms are compiled against. */
export interface Context {
  readonly source: Source;
  readonly frame: Frame;
  /** False while terms are only being checked, when any step will do. */
  readonly willRun: boolean;
  /** Looks a column up, and notes that the result depends on it. */
  target(name: string | undefined): Target;
  /** Notes that the result depends on more than the contents of columns. */
  isVolatile: boolean;
  /** Compiles the terms of a sub-query. */
  nest(request: Request): Step;
}

/** Checks a term and turns it into a step. */
export type TermCompiler = (term: QueryTerm, context: Context) => Step;
