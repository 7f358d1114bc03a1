// Running and rolling sums and means.
import { defineField } from "../../columns/schema/define.ts";
import type { Field } from "../../columns/schema/field.ts";
import { blockOfCells, blockOfNumbers } from "../../columns/storage/assemble.ts";
import type { Block } from "../../columns/storage/block.ts";
import { Segment } from "../../columns/storage/segment.ts";
import { bitfieldOf } from "../../internal/bitfield.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { listOf } from "../../internal/scalars.ts";
import { withWorkspace, type Workspace } from "../../internal/workspace.ts";
import type { Strip } from "../batches/batch.ts";
import { doublesOf, halvesOf, nullRowsOf } from "../batches/read.ts";
import type { Rows, WindowFunction } from "./function.ts";
import { Roller } from "./roller.ts";

/** The sum or the mean of the non-null values in the last `width` rows; null if there are none. */
export function rolling(
  name: string,
  input: Field,
  width: number,
  isMean: boolean,
): WindowFunction {
  const isBig = input.kind.sum === "bigint";
  const type = isBig && !isMean ? input.spec.type : "f64";
  const field = defineField(name, { type, cardinality: [Number(!input.isNullable), 1] });

  const run = (rows: Rows, workspace: Workspace): Segment[] => {
    const { frame } = rows;
    const blocks = frame.blocks(frame.header.position(input.name));
    const hasNulls = blocks.some(({ nulls }) => nulls);
    const needsLimbs = isBig && !fitsDoubles(blocks, Math.min(width, frame.length));
    const rollers = listOf(needsLimbs ? LIMBS : 1, () => new Roller(rows, width));
    const count = hasNulls ? valueCounter(rows, width) : rowCounter(rows, width);
    const room = workspace.take(Float64Array, MAX_SLAB_ROWS);

    return blocks.map((block, slab) => {
      const { length } = block;
      const strip = { block, offsets: undefined, length };
      const slots = rows.slots.subarray(frame.starts[slab], frame.starts[slab + 1]);
      const nullRows = nullRowsOf(workspace, strip);
      const counts = room.subarray(0, length);
      if (hasNulls || isMean) count(slots, counts, nullRows);
      const nulls = hasNulls ? bitfieldOf(length, (i) => counts[i] === 0) : undefined;
      const roll = (values: Float64Array, limb = 0) => {
        for (let i = 0; i < nullRows.length; i++) values[nullRows[i]] = 0;
        rollers[limb].roll(slots, values);
        return values;
      };

      const exact = needsLimbs && exactSums(workspace, strip, input, roll);
      if (exact && !isMean) {
        const cells = exact.map((sum, i) => hasNulls && counts[i] === 0 ? null : field.toCell(sum));
        return Segment.of(blockOfCells(field.layout, cells));
      }
      const sums = exact
        ? Float64Array.from(exact, Number)
        : roll(doublesOf(workspace, strip, input.dictionary));
      if (isMean) divide(sums, counts);
      return Segment.of(blockOfNumbers(field.layout, sums, nulls));
    });
  };
  return {
    field,
    inputs: [input.name],
    run: (rows) => withWorkspace(0, (workspace) => run(rows, workspace)),
  };
}

/** Writes the number of values in the window of each of the next rows. */
type Counter = (slots: Int32Array, counts: Float64Array, nullRows: Uint16Array) => void;

function valueCounter(rows: Rows, width: number): Counter {
  const roller = new Roller(rows, width);
  return (slots, counts, nullRows) => {
    counts.fill(1);
    for (let i = 0; i < nullRows.length; i++) counts[nullRows[i]] = 0;
    roller.roll(slots, counts);
  };
}

/** The same for less, where no row is null. */
function rowCounter({ capacity }: Rows, width: number): Counter {
  const seen = new Uint32Array(capacity);
  return (slots, counts) => {
    for (let i = 0; i < slots.length; i++) counts[i] = Math.min(++seen[slots[i]], width);
  };
}

function divide(sums: Float64Array, counts: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] /= counts[i];
}

/** Whether any sum of `terms` of the integers is exact in a double. */
function fitsDoubles(blocks: readonly Block[], terms: number): boolean {
  return blocks.every(({ bounds }) =>
    bounds?.every((bound) => Math.abs(Number(bound)) * terms < 2 ** 53) ?? true
  );
}

/** Large integers are summed in this many parts of 16 bits, whose sums stay exact in doubles. */
const LIMBS = 4;

function exactSums(
  workspace: Workspace,
  strip: Strip,
  { kind }: Field,
  roll: (values: Float64Array, limb: number) => Float64Array,
): bigint[] {
  const { buffer, byteOffset } = halvesOf(workspace, strip);
  const sums = listOf(strip.length, () => 0n);
  const values = new Float64Array(strip.length);
  for (let limb = 0; limb < LIMBS; limb++) {
    const hasSign = limb === LIMBS - 1 && kind.array === BigInt64Array;
    const type = hasSign ? Int16Array : Uint16Array;
    const parts = new type(buffer as ArrayBuffer, byteOffset, LIMBS * strip.length);
    for (let i = 0; i < values.length; i++) values[i] = parts[LIMBS * i + limb];
    roll(values, limb).forEach((sum, i) => sums[i] += BigInt(sum) << BigInt(16 * limb));
  }
  return sums;
}
