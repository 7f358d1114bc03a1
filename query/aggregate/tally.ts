import type { Field } from "../../columns/field.ts";
import { kernels } from "../../internal/kernels/active.ts";
import { MAX_TALLY_CODES } from "../../internal/kernels/layout.ts";
import { type NumberArray, widen } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { codesTest } from "../../internal/tests.ts";
import type { Scan } from "../scan.ts";
import type { Aggregate, Groups } from "./grouping.ts";
import { Count, Sum } from "./measures.ts";

/** Whether the kernel can do it: one small dictionary, and counts and sums, all without nulls. */
export function canTally(keys: readonly Field[], aggregates: readonly Aggregate[]): boolean {
  if (keys.length !== 1) return false;
  const [{ dictionary, isSingle, isNullable }] = keys;
  return dictionary !== undefined && isSingle && !isNullable &&
    dictionary.size <= MAX_TALLY_CODES && dictionary.codesOf(0).length < 2 &&
    aggregates.every(({ measure, field }) =>
      measure instanceof Count ||
      (measure instanceof Sum && !field!.isNullable && !field!.dictionary)
    );
}

/** What `groupByHashing` does, with dictionary codes in place of a hash table. */
export function groupByTally(scan: Scan, key: Field, aggregates: readonly Aggregate[]): Groups {
  const { header } = scan.frame;
  const { size, values } = key.dictionary!;
  const dataOf = ({ name }: Field) => scan.slab.segments[header.position(name)].block.data;
  const valuesOf = (field: Field) => {
    const values = dataOf(field).peek() as NumberArray;
    // Narrow values are added out of order, which only a narrow column's sums cannot show.
    return values.BYTES_PER_ELEMENT > 2 || field.kind.lane!.BYTES_PER_ELEMENT <= 2
      ? values
      : widen(values);
  };
  // Any column gives the counts, so without a sum the codes themselves are added up.
  const summed = new Set(aggregates.flatMap(({ field }) => field ?? []));
  const tallies = new Map(
    [...summed.size > 0 ? summed : [key]].map((field) => [field, new Float64Array(2 * size)]),
  );
  const [counted] = tallies.values();
  const order = new Set<number>();

  while (scan.next()) {
    const decoded = dataOf(key).decode() as NumberArray;
    const codes = decoded instanceof Uint8Array || decoded instanceof Uint16Array
      ? decoded
      : new Uint16Array(decoded);
    for (const [field, totals] of tallies) {
      kernels().tally(scan.mask, codes, field === key ? codes : valuesOf(field), totals);
    }
    noteNewCodes(order, counted, codes, scan.mask);
  }

  const codes = [...order];
  for (const { measure, field } of aggregates) {
    if (measure instanceof Count) {
      measure.counts = Float64Array.from(codes, (code) => counted[2 * code + 1]);
    } else {
      const totals = tallies.get(field!)!;
      (measure as Sum).totals = new Float64Array(2 * codes.length)
        .map((_, i) => totals[2 * codes[i >> 1] + (i & 1)]);
    }
  }
  return { count: codes.length, keys: [codes.map((code) => values[code])] };
}

/** Adds the codes that were counted for the first time, in the order of their first rows. */
function noteNewCodes(
  order: Set<number>,
  totals: Float64Array,
  codes: NumberArray,
  mask: Mask,
): void {
  let counted = 0;
  for (let i = 1; i < totals.length; i += 2) if (totals[i] > 0) counted++;
  if (counted === order.size) return;
  const isNew = new Uint8Array(totals.length / 2)
    .map((_, code) => Number(totals[2 * code + 1] > 0 && !order.has(code)));
  mask.count = kernels().keepSpans(mask, codes, codesTest(isNew).edges!);
  const offsets = mask.offsets();
  for (let i = 0; order.size < counted; i++) {
    const code = codes[offsets[i]];
    if (isNew[code]) order.add(code);
    isNew[code] = 0;
  }
}
