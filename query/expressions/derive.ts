// The columns that a query adds to its table's.
import { defineField } from "../../columns/schema/define.ts";
import { type Field, withDictionary } from "../../columns/schema/field.ts";
import { Header } from "../../columns/schema/header.ts";
import { FLAG_KEY } from "../../columns/schema/spec.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { Segment } from "../../columns/storage/segment.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { hasBit } from "../../internal/bitfield.ts";
import { reportingAs } from "../../internal/errors.ts";
import { Mask } from "../../internal/mask.ts";
import { OPAQUE, type Step } from "../plan/step.ts";
import type { Columns } from "./node.ts";
import { Program, type Rows } from "./program.ts";

/** The cost of a step that works an expression out: more than any test of a stored column. */
export const EXPRESSION_COST = 64;

function named(name: string, { spec, dictionary }: Field): Field {
  const copy = { ...spec, flags: spec.flags & ~FLAG_KEY };
  return withDictionary(reportingAs("INVALID_QUERY", () => defineField(name, copy)), dictionary);
}

/** A table's frame with derived columns, which are worked out for a slab when they are read. */
export class Derived {
  readonly header: Header;
  readonly #stored: Frame;
  /** By the position of their columns. */
  readonly #programs = new Map<number, Program>();

  constructor(stored: Frame, columns: Columns, willRun: boolean) {
    const fields = stored.header.fields.slice();
    for (const [name, node] of columns) {
      const program = new Program(node, stored.header, willRun);
      const column = stored.header.has(name) ? stored.header.position(name) : fields.length;
      fields[column] = named(name, program.field);
      this.#programs.set(column, program);
    }
    this.header = new Header(fields);
    this.#stored = stored;
  }

  #slabOf(rows: Rows): Slab {
    const { length } = rows.slab;
    const segments = rows.slab.segments.slice();
    for (const [column, program] of this.#programs) {
      const make = (offsets?: Uint16Array) =>
        program.run({ ...rows, offsets }, (result) => result.block());
      segments[column] = Segment.lazy(program.field.layout, length, make);
    }
    return { length, segments };
  }

  /** `selecting` gives the step that says in which rows a fault is an error. */
  frame(selecting: () => Step): Frame {
    const { slabs, starts } = this.#stored;
    const derived = slabs.map((slab, i) => {
      const start = starts[i];
      let selected: Mask | undefined;
      const isSelected = (offset: number) => {
        if (!selected) {
          selected = Mask.of(slab.length);
          selecting().narrow(slab, start, selected);
        }
        return hasBit(selected.words, offset);
      };
      return this.#slabOf({ slab, start, isSelected });
    });
    return this.#stored.with(this.header, derived);
  }

  /** Makes a step that reads these columns run on the table's slabs. */
  feed(step: Step, columns: readonly number[]): Step {
    const programs = columns.flatMap((column) => this.#programs.get(column) ?? []);
    // A callback may read any column.
    if (programs.length === 0 && step.cost !== OPAQUE) return step;
    return {
      access: step.access === "callback" ? "callback" : "scan",
      cost: programs.some(({ mayFail }) => mayFail) ? OPAQUE : step.cost + EXPRESSION_COST,
      verdict: () => "some",
      narrow: (slab, start, mask) => {
        const given = mask.copy();
        const isSelected = (offset: number) => hasBit(given.words, offset);
        step.narrow(this.#slabOf({ slab, start, isSelected }), start, mask);
        given.release();
      },
    };
  }
}
