// Finding rows in one column, outside of a query.

import type { Selection } from "../columns/selection.ts";
import { checkFunction, clampRange } from "../internal/checks.ts";
import { Mask } from "../internal/mask.ts";
import { bisect, compareCells } from "../internal/scalars.ts";
import { Plan } from "./plan.ts";
import { Request } from "./request.ts";
import { Scan } from "./scan.ts";
import type { Source } from "./source.ts";
import type { Step } from "./step.ts";
import { equalToAny } from "./terms/equality.ts";
import { boundOf, checkOrdered } from "./terms/range.ts";

/** Row positions `[start, end)` as users give them. */
export type Within = readonly [start: number | undefined, end: number | undefined];

function equalTo(source: Source, name: string, value: unknown, whole: boolean): Step {
  const context = new Plan(new Request(source), source.frame);
  return equalToAny(context, context.target(name), [value], whole);
}

/** The rows equal to `value`; for a tuple, those that hold it, unless `whole`. */
export function selectEqual(
  source: Source,
  name: string,
  value: unknown,
  whole: boolean,
): Selection {
  return new Scan(source, source.frame, equalTo(source, name, value, whole)).toSelection();
}

/** The first (direction 1) or last (-1) row that equals `value` as a whole, or -1. */
export function findValue(
  source: Source,
  name: string,
  value: unknown,
  within: Within,
  direction: 1 | -1,
): number {
  const { frame } = source;
  const [from, to] = clampRange(frame.length, ...within);
  if (from === to || frame.header.find(name) === undefined) return -1;
  const step = equalTo(source, name, value, true);
  const first = frame.locate(from);
  const last = frame.locate(to - 1);
  const mask = Mask.none(0);
  let found = -1;
  for (let i = direction > 0 ? first : last; found < 0 && i >= first && i <= last; i += direction) {
    const slab = frame.slabs[i];
    const start = frame.starts[i];
    if (step.verdict(slab, start) === false) continue;
    mask.reset(slab.length, Math.max(from - start, 0), Math.min(to - start, slab.length));
    step.narrow(slab, start, mask);
    if (mask.count > 0) found = start + mask.offsets().at(direction > 0 ? 0 : -1)!;
  }
  mask.release();
  return found;
}

/** The first (direction 1) or last (-1) row whose value `predicate` accepts, or -1. */
export function findAccepted(
  source: Source,
  name: string,
  predicate: (value: unknown) => unknown,
  within: Within,
  direction: 1 | -1,
): number {
  checkFunction(predicate, "the predicate", name);
  const { frame } = source;
  const column = frame.header.position(name);
  const field = frame.header.fields[column];
  const [from, to] = clampRange(frame.length, ...within);
  return source.readOnly(() => {
    for (let row = direction > 0 ? from : to - 1; row >= from && row < to; row += direction) {
      if (predicate(field.read(frame.get(column, row)))) return row;
    }
    return -1;
  });
}

/** The rows `[from, to)` that equal `value` in an ascending column. */
export function equalRange(
  { frame }: Source,
  name: string,
  value: unknown,
  within: Within,
): [number, number] {
  const column = frame.header.position(name);
  const field = frame.header.fields[column];
  checkOrdered(field, "equalRange");
  const sought = value === null ? null : field.seek(value) ?? boundOf(field, "equalRange", value);
  const [from, to] = clampRange(frame.length, ...within);
  const orderAt = (i: number) => compareCells(field.resolve(frame.get(column, from + i)), sought);
  return [
    from + bisect(to - from, (i) => orderAt(i) < 0),
    from + bisect(to - from, (i) => orderAt(i) <= 0),
  ];
}
