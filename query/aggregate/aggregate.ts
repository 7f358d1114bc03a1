// The one form of an aggregate, which totals, groups and watches share.
import type { Field } from "../../columns/schema/field.ts";
import type { ColumnSpec } from "../../columns/schema/spec.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import type { Bitfield } from "../../internal/bitfield.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { GroupedBatch } from "../batches/batch.ts";
import type { Numbering } from "../keys/numbering.ts";

/** The column that an aggregate reads. */
export interface Input {
  readonly field: Field;
  readonly column: number;
}

/** What an aggregate over groups may want to know before its first row. */
export interface Setting {
  readonly workspace: Workspace;
  readonly frame: Frame;
  /** The columns that rows are grouped by. */
  readonly keys: readonly number[];
  readonly groups: Numbering;
}

/** One scalar for each of some groups. A null one holds a filler. */
export interface Results {
  readonly scalars: Float64Array | readonly Scalar[];
  readonly nulls?: Bitfield;
}

export type End = "first" | "last";

/** One value to work out for each group. `State` holds what is known of every group, by slot. */
export interface Aggregate<State = unknown> {
  /** The result's column. */
  readonly spec: ColumnSpec;
  readonly inputs: readonly Input[];
  /** Names for what the state knows. Another aggregate's state serves if it has the first. */
  readonly knows: readonly string[];
  /** Given if the results are rows of the frame, or `NO_ROW`, and stand for the input's values. */
  readonly picks?: End;
  /** A result as users see it; left out if that is its scalar. */
  toValue?(scalar: Scalar): unknown;
  start(setting: Setting): State;
  add(state: State, batch: GroupedBatch): void;
  /** The results of these slots, a slab's worth at most. They are valid until the next call. */
  finish(state: State, slots: Int32Array, into: Float64Array): Results;
}

/** An aggregate whose state is plain data, so that those of slabs can be kept and put together. */
export interface Total<State = unknown> extends Aggregate<State> {
  /** A state with room for slot 0. */
  start(): State;
  /** Adds the selected rows to slot 0, by what their blocks know. It may narrow the mask. */
  addAll(state: State, slab: Slab, mask: Mask): void;
  /** Adds slot 0 of `other` to that of `state`. */
  merge(state: State, other: State): void;
}

export function isTotal(aggregate: Aggregate): aggregate is Total {
  return "addAll" in aggregate;
}
