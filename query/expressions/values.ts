import type { Encoding } from "../../columns/encodings/encoding.ts";
import type { Field } from "../../columns/schema/field.ts";
import { blockOfCells, blockOfNumbers, pick } from "../../columns/storage/assemble.ts";
import { Block } from "../../columns/storage/block.ts";
import type { NumberVector } from "../../columns/vectors/vector.ts";
import { type Bitfield, hasBit, pickBits } from "../../internal/bitfield.ts";
import { wordsIn } from "../../internal/lanes.ts";
import { type Cell, listOf, type Scalar } from "../../internal/scalars.ts";
import type { Workspace } from "../../internal/workspace.ts";
import type { Strip } from "../batches/batch.ts";
import { codesOf, doublesOf } from "../batches/read.ts";
import type { Input } from "./function.ts";

/** What the values of one evaluation share. */
export interface Run {
  readonly workspace: Workspace;
  readonly length: number;
  /** Arrays of doubles that are free again. */
  readonly spare: Float64Array[];
}

/** A 64-bit operand that a double would round, with the method that met it. */
export type Fault = readonly [value: Scalar, method: string, column: string | undefined];

/** The results of one node for some rows. They are held in one form, and converted on demand. */
export class Values implements Input {
  readonly run: Run;
  readonly field: Field;
  readonly constant: NonNullable<Cell> | undefined;
  nulls: Bitfield | undefined;
  /** By row. A fault travels with its row, and is an error only if the row's result is used. */
  faults: Map<number, Fault> | undefined;
  readonly #cell: Cell | undefined;
  #strip: Strip | undefined;
  #doubles: Float64Array | undefined;
  /** The memory of `words`. */
  #words: Float64Array | undefined;

  /** With `cell`, all rows have that. */
  constructor(run: Run, field: Field, cell?: Cell) {
    this.run = run;
    this.field = field;
    this.#cell = cell;
    this.constant = cell ?? undefined;
    if (cell === null) this.nulls = this.strip().block.nulls;
  }

  /** Takes the rows of a block, with their nulls. */
  hold(block: Block, offsets?: Uint16Array): this {
    this.#strip = { block, offsets, length: this.run.length };
    this.nulls = block.nulls && offsets ? pickBits(block.nulls, offsets) : block.nulls;
    return this;
  }

  /** Takes scalars for the rows, whose nulls are set already. */
  holdData(data: Encoding): void {
    this.hold(new Block(this.field.layout, this.run.length, data, this.nulls));
  }

  isNull(row: number): boolean {
    return this.nulls !== undefined && hasBit(this.nulls, row);
  }

  /** While the values have no form yet, this is the array to write them to. */
  doubles(): Float64Array {
    if (this.#doubles) return this.#doubles;
    const { workspace } = this.run;
    const doubles = this.#take();
    if (this.#cell !== undefined) doubles.fill(Number(this.#cell));
    else if (this.#strip) doublesOf(workspace, this.#strip, this.field.dictionary, doubles);
    this.#doubles = doubles;
    return doubles;
  }

  /** Whether these are stored integers of 32 bits, which compare faster as such. */
  fitsWords(): boolean {
    const block = this.#strip?.block;
    if (this.#doubles || this.field.dictionary || !block?.data.isIntegral) return false;
    return block.bounds?.every((bound) => bound === (Number(bound) | 0)) ?? false;
  }

  /** The stored numbers, if the rows are a whole block of them. */
  wholeVector(): NumberVector | undefined {
    const strip = this.#strip;
    if (!strip || strip.offsets || this.field.dictionary) return undefined;
    const vector = strip.block.data.vector();
    return vector.form === "numbers" ? vector : undefined;
  }

  words(): Int32Array {
    const words = wordsIn(this.#words ??= this.#take()).subarray(0, this.run.length);
    return codesOf(this.run.workspace, this.#strip!, words);
  }

  #take(): Float64Array {
    const { workspace, length, spare } = this.run;
    return spare.pop() ?? workspace.take(Float64Array, length);
  }

  text(): Encoding {
    const { dictionary, kind } = this.field;
    if (!dictionary) return this.block().data;
    return kind.storage.join([this.cells().map((cell) => cell ?? "") as string[]]);
  }

  strip(): Strip {
    const { field: { layout }, run: { length } } = this;
    if (this.#strip) return this.#strip;
    const block = this.#cell === undefined
      ? blockOfNumbers(layout, this.doubles(), this.nulls)
      : blockOfCells(layout, this.cells());
    this.#strip = { block, offsets: undefined, length };
    return this.#strip;
  }

  /** The rows as a block, which outlives the workspace. */
  block(): Block {
    const { block, offsets } = this.strip();
    return offsets ? pick(block, offsets) : block;
  }

  /** Exact values of any type, never codes. */
  cells(): Cell[] {
    if (this.#cell !== undefined) return new Array(this.run.length).fill(this.#cell);
    const { block, offsets, length } = this.strip();
    return listOf(length, (i) => this.field.resolve(block.get(offsets ? offsets[i] : i)));
  }

  release(): void {
    if (this.#doubles) this.run.spare.push(this.#doubles);
    if (this.#words) this.run.spare.push(this.#words);
  }
}

/** The rows in which any of the values is null. */
export function nullsOfAny(inputs: readonly Values[]): Bitfield | undefined {
  let union: Bitfield | undefined;
  for (const { nulls } of inputs) {
    if (nulls) union = union?.map((word, i) => word | nulls[i]) ?? nulls;
  }
  return union;
}

/** Passes the faults of `input` on to `result`, in the rows where they matter. */
export function passFaults(input: Values, result: Values, matters: (row: number) => boolean): void {
  for (const [row, fault] of input.faults ?? []) {
    if (matters(row)) (result.faults ??= new Map()).set(row, fault);
  }
}

/** For a method that gives null for null: sets the nulls and faults of its result. */
export function inherit(inputs: readonly Values[], result: Values): void {
  result.nulls = nullsOfAny(inputs);
  for (const input of inputs) passFaults(input, result, (row) => !result.isNull(row));
}
