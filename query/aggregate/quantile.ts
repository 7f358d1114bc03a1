// Quantiles. The values of a column are collected and put in order of their groups once, however
// many quantiles are asked of it.
import type { Workspace } from "../../internal/workspace.ts";
import { stripOf } from "../batches/batch.ts";
import { presentValues } from "../batches/read.ts";
import type { Aggregate, Input, Setting } from "./aggregate.ts";
import { resultsOf } from "./results.ts";
import { select } from "./select.ts";
import { doubleSpec } from "./specs.ts";

class Samples {
  readonly #workspace: Workspace;
  #values: Float64Array;
  /** The slot of each value, until the values are in the order of their slots. */
  #slots: Int32Array | undefined;
  #length = 0;
  #capacity = 1;
  /** Where the values of each slot start, and then their number. */
  #starts: Uint32Array | undefined;

  constructor({ workspace, frame, groups }: Setting) {
    this.#workspace = workspace;
    // Memory that a selective query never touches costs nothing.
    this.#values = workspace.takeOutside(Float64Array, frame.length);
    if (groups.limit > 1) this.#slots = workspace.takeOutside(Int32Array, frame.length);
  }

  add(values: Float64Array, slots: Int32Array, capacity: number): void {
    const length = this.#length + values.length;
    this.#values = this.#workspace.grown(this.#values, length);
    this.#values.set(values, this.#length);
    this.#slots &&= this.#workspace.grown(this.#slots, length);
    this.#slots?.set(slots, this.#length);
    this.#length = length;
    this.#capacity = capacity;
  }

  /** Ends the adding. */
  quantile(slot: number, fraction: number): number | null {
    const starts = this.#starts ??= this.#arrange();
    return quantileOf(this.#values, starts[slot], starts[slot + 1], fraction);
  }

  #arrange(): Uint32Array {
    if (!this.#slots) return Uint32Array.of(0, this.#length);
    const slots = this.#slots.subarray(0, this.#length);
    const edges = this.#workspace.zeros(Uint32Array, this.#capacity + 1);
    const arranged = this.#workspace.takeOutside(Float64Array, this.#length);
    findEnds(slots, edges);
    scatter(this.#values, slots, edges, arranged);
    this.#values = arranged;
    return edges;
  }
}

/** The value that `fraction` of a group's values lie below, interpolated linearly. */
export function quantile(input: Input, fraction: number): Aggregate<Samples> {
  const { field, column } = input;
  return {
    spec: doubleSpec(field.isNullable),
    inputs: [input],
    knows: [`samples ${column}`],
    start: (setting) => new Samples(setting),

    add(samples, batch) {
      const strip = stripOf(batch, column);
      const present = presentValues(batch.workspace, strip, field.dictionary, batch.slots);
      samples.add(present.values, present.slots, batch.capacity);
    },

    finish: (samples, slots, into) =>
      resultsOf(slots, into, (slot) => samples.quantile(slot, fraction)),
  };
}

function findEnds(slots: Int32Array, ends: Uint32Array): void {
  for (let i = 0; i < slots.length; i++) ends[slots[i]]++;
  for (let slot = 1; slot < ends.length; slot++) ends[slot] += ends[slot - 1];
}

/** Fills each slot's stretch of `into` from its end, which turns `ends` into starts. */
function scatter(values: Float64Array, slots: Int32Array, ends: Uint32Array, into: Float64Array) {
  for (let i = 0; i < slots.length; i++) into[--ends[slots[i]]] = values[i];
}

function hasNaN(values: Float64Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (Number.isNaN(values[i])) return true;
  return false;
}

function quantileOf(
  values: Float64Array,
  start: number,
  end: number,
  fraction: number,
): number | null {
  if (start === end) return null;
  if (hasNaN(values, start, end)) return NaN;
  const rank = (end - start - 1) * fraction;
  const below = start + Math.floor(rank);
  const above = start + Math.ceil(rank);
  select(values, start, end, below, above);
  // Which of two zeros was selected is chance, so the result is never -0.
  return between(values[below], values[above], rank - Math.floor(rank)) + 0;
}

function between(low: number, high: number, weight: number): number {
  if (low === high) return low;
  const gap = high - low;
  return gap < Infinity ? low + gap * weight : low * (1 - weight) + high * weight;
}
