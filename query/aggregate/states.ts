import { gather } from "../../columns/read/gather.ts";
import { bare, type Field } from "../../columns/schema/field.ts";
import { segmentOfNumbers, segmentOfValues } from "../../columns/ingest/values.ts";
import type { Segment } from "../../columns/storage/segment.ts";
import { hasBit } from "../../internal/bitfield.ts";
import { listOf } from "../../internal/scalars.ts";
import type { GroupedBatch } from "../batches/batch.ts";
import type { Aggregate, Setting } from "./aggregate.ts";

/** What the tables of a grouping may need for each row, at a guess. */
export const WORKSPACE_BYTES_PER_ROW = 16;

interface Running {
  readonly aggregate: Aggregate;
  readonly state: unknown;
}

/** The states of several aggregates over the same groups. Those that can share one do. */
export class States {
  readonly #setting: Setting;
  readonly #running: Running[] = [];
  readonly #stateOf = new Map<Aggregate, unknown>();

  constructor(setting: Setting, aggregates: readonly Aggregate[]) {
    this.#setting = setting;
    // Those that know most go first, so that the others find them.
    for (const aggregate of [...aggregates].sort((a, b) => b.knows.length - a.knows.length)) {
      let running = this.#running.find((other) =>
        other.aggregate.knows.includes(aggregate.knows[0])
      );
      if (!running) {
        running = { aggregate, state: aggregate.start(setting) };
        this.#running.push(running);
      }
      this.#stateOf.set(aggregate, running.state);
    }
  }

  add(batch: GroupedBatch): void {
    for (const { aggregate, state } of this.#running) aggregate.add(state, batch);
  }

  stateOf(aggregate: Aggregate): unknown {
    return this.#stateOf.get(aggregate);
  }

  /** The results of some slots, for the rows of the column `field` from `firstRow` on. */
  segmentOf(aggregate: Aggregate, field: Field, slots: Int32Array, firstRow: number): Segment {
    const into = this.#setting.workspace.doubles.subarray(0, slots.length);
    const { scalars, nulls } = aggregate.finish(this.stateOf(aggregate), slots, into);
    if (aggregate.picks) {
      const source = this.#setting.frame.project([aggregate.inputs[0].column]);
      return gather(source, new Uint32Array(into)).slabs[0].segments[0];
    }
    // Other results go the long way: a large sum may not fit, and a dictionary must learn them.
    if (scalars instanceof Float64Array && !field.dictionary) {
      return segmentOfNumbers(field, scalars, nulls);
    }
    const stored = bare(field);
    const values = listOf(
      slots.length,
      (i) => nulls && hasBit(nulls, i) ? null : stored.toValue(scalars[i]),
    );
    return segmentOfValues(stored, values, 0, values.length, firstRow);
  }
}
