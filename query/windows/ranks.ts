// The place of each row in its group.
import { mapColumn, readerByID } from "../../columns/read/extract.ts";
import { defineField } from "../../columns/schema/define.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { COUNT_SPEC } from "../aggregate/specs.ts";
import { type Criterion, isByColumn } from "../sort/criteria.ts";
import { columnKeys, packKeys } from "../sort/keys.ts";
import type { Key } from "../sort/radix.ts";
import { rankKeys } from "../sort/ranks.ts";
import { type Rows, segmentsOf, type WindowFunction } from "./function.ts";
import { rowsAt } from "./rows.ts";

/** With `sharesTies`, rows that tie all get the number of the first of them. */
export function place(name: string, sharesTies: boolean): WindowFunction {
  const field = defineField(name, COUNT_SPEC);
  return {
    field,
    inputs: [],
    run(rows) {
      const numbers = rowNumbers(rows);
      if (sharesTies) shareTies(rows, rows.ties(), numbers);
      return segmentsOf(field, numbers, rows.frame);
    },
  };
}

function rowNumbers({ slots, capacity, scratch }: Rows): Uint32Array {
  const seen = new Uint32Array(capacity);
  const numbers = scratch.take(Uint32Array, slots.length);
  for (let row = 0; row < slots.length; row++) numbers[row] = ++seen[slots[row]];
  return numbers;
}

function shareTies({ slots, capacity }: Rows, ties: Uint8Array, numbers: Uint32Array): void {
  const lastRuns = new Uint32Array(capacity);
  const ranks = new Uint32Array(capacity);
  let run = 1;
  for (let row = 0; row < slots.length; row++) {
    const slot = slots[row];
    run += 1 - ties[row];
    if (lastRuns[slot] !== run) ranks[slot] = numbers[row];
    lastRuns[slot] = run;
    numbers[row] = ranks[slot];
  }
}

/** A 1 for each of the sorted `ids` that ties with the one before it in all criteria. */
export function tiesOf(frame: Frame, ids: Uint32Array, criteria: readonly Criterion[]): Uint8Array {
  const ties = new Uint8Array(ids.length).fill(1);
  const columnOf = (name: string) => rowsAt(frame, [frame.header.position(name)], ids);
  for (const criterion of criteria) {
    if (isByColumn(criterion)) {
      withScratch((scratch) => {
        const keys = columnKeys(columnOf(criterion.name), criterion.ordering, scratch);
        for (const key of packKeys(keys)) keepEqual(ties, wordsOf(key, ids.length, scratch));
      });
      continue;
    }
    const values: unknown[] = criterion.by === "rows"
      ? Array.from(ids, readerByID(frame, frame.header.all, true))
      : mapColumn(columnOf(criterion.name), 0, frame.header.field(criterion.name).read);
    for (let i = 1; i < ids.length; i++) {
      if (ties[i] && criterion.compare(values[i - 1], values[i])) ties[i] = 0;
    }
  }
  return ties;
}

/** Words that are equal exactly where the keys are. */
function wordsOf(key: Key, length: number, scratch: Scratch): Int32Array {
  if (key.form === "words") return key.words;
  const words = scratch.take(Int32Array, length);
  rankKeys([key], words, scratch);
  return words;
}

function keepEqual(ties: Uint8Array, words: Int32Array): void {
  for (let i = 1; i < ties.length; i++) if (words[i] !== words[i - 1]) ties[i] = 0;
}
