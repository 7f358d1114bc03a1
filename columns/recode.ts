// Renumbering a column's dictionary.
import { type NumberArray, unsignedType, widen } from "../internal/lanes.ts";
import { Block } from "./block.ts";
import { Dictionary } from "./dictionary.ts";
import { Numbers } from "./encodings/numbers.ts";
import { Field } from "./field.ts";
import type { Frame } from "./frame.ts";
import { Segment } from "./segment.ts";

/** How often each code occurs. */
export function countCodes(frame: Frame, column: number): Float64Array {
  const counts = new Float64Array(frame.header.fields[column].dictionary!.size);
  for (const { segments } of frame.slabs) {
    const { block } = segments[column];
    const codes = widen(block.data.decode() as NumberArray);
    const hasFillers = block.nulls !== undefined && !block.starts;
    for (let i = 0; i < codes.length; i++) if (!hasFillers || !block.isNull(i)) counts[codes[i]]++;
  }
  return counts;
}

/** The codes that occur, ascending. */
export function usedCodes(counts: Float64Array): number[] {
  const used: number[] = [];
  for (let code = 0; code < counts.length; code++) if (counts[code] > 0) used.push(code);
  return used;
}

/** The frame with a dictionary of the entries `kept`, in that order; itself if that is no change. */
export function recode(frame: Frame, column: number, kept: readonly number[]): Frame {
  const field = frame.header.fields[column];
  const { size, values } = field.dictionary!;
  const keepsCodes = kept.every((code, i) => code === i);
  if (keepsCodes && kept.length === size) return frame;

  const newCodes = new Int32Array(size + 1);
  kept.forEach((code, i) => newCodes[code] = i);
  const dictionary = Dictionary.of(kept.map((code) => values[code]));
  return frame.withColumn(column, new Field(field, dictionary), (segment) => {
    const { layout, length, data, nulls, starts } = segment.block;
    // The filler of a null row may be a code that is dropped.
    if (keepsCodes && !nulls) return segment;
    const codes = new Int32Array(data.decode() as NumberArray);
    for (let i = 0; i < codes.length; i++) codes[i] = newCodes[codes[i]];
    const narrow = new Numbers(new (unsignedType(kept.length - 1))(codes));
    return Segment.of(new Block(layout, length, narrow, nulls, starts));
  });
}

/** The frame with only those entries in the column's dictionary that some row uses. */
export function withoutUnusedEntries(frame: Frame, column: number): Frame {
  if (!frame.header.fields[column].dictionary) return frame;
  return recode(frame, column, usedCodes(countCodes(frame, column)));
}
