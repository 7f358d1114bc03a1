import type { Field } from "../../columns/schema/field.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { MAX_TALLY_CODES } from "../../internal/kernels/masks/layout.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import type { Scan } from "../plan/scan.ts";
import type { Measure } from "./measures.ts";

/** The number of groups, then the values of their keys and their measures, by column. */
export type Groups = [count: number, ...columns: unknown[][]];

/** Groups in the kernel, if it can: by one small dictionary, with counts and sums, without nulls. */
export function groupByTally(
  scan: Scan,
  keys: readonly Field[],
  measures: readonly Measure[],
): Groups | undefined {
  const [key] = keys;
  const dictionary = keys.length === 1 && key.isPlain && !key.isNullable && key.dictionary;
  const suitsKernel = dictionary && dictionary.size <= MAX_TALLY_CODES &&
    dictionary.codesOf(0).length < 2 &&
    measures.every((measure) =>
      measure.ofTotals && !measure.field?.isNullable && !measure.field?.dictionary
    );
  if (!suitsKernel) return undefined;

  const { size } = dictionary;
  const dataOf = (field: Field) =>
    scan.slab.segments[scan.frame.header.position(field.name)].block.data;
  const valuesOf = (field: Field) => {
    const values = dataOf(field).peek() as NumberArray;
    // Narrow values are added out of order, which only a narrow column's sums cannot show.
    return field.kind.lane!.BYTES_PER_ELEMENT > 2 ? widen(values) : values;
  };
  // Any sum gives the counts too.
  const summed = measures.flatMap((measure) => measure.field ?? []);
  const tallies = new Map(
    (summed.length > 0 ? summed : [undefined]).map((field) => [field, new Float64Array(2 * size)]),
  );
  const [counted] = tallies.values();
  const isSeen = new Uint8Array(size);
  const order: number[] = [];

  while (scan.next()) {
    const decoded = dataOf(key).decode() as NumberArray;
    const codes = decoded.BYTES_PER_ELEMENT > 2 ? new Uint16Array(decoded) : decoded;
    for (const [field, totals] of tallies) {
      kernels().tally(scan.mask, codes, totals, field && valuesOf(field));
    }

    // Groups come in the order of their first rows.
    const fresh: number[] = [];
    for (let code = 0; code < size; code++) {
      if (counted[2 * code + 1] && !isSeen[code]) fresh.push(code, code + 1);
    }
    if (fresh.length === 0) continue;
    scan.mask.count = kernels().keepSpans(scan.mask, codes, fresh);
    const offsets = scan.mask.offsets();
    for (let i = 0, end = order.length + fresh.length / 2; order.length < end; i++) {
      const code = codes[offsets[i]];
      if (!isSeen[code]) order.push(code);
      isSeen[code] = 1;
    }
  }

  const results = measures.map((measure) => {
    const totals = tallies.get(measure.field) ?? counted;
    return order.map((code) => measure.ofTotals!(totals[2 * code], totals[2 * code + 1]));
  });
  return [order.length, order.map((code) => dictionary.at(code)), ...results];
}
