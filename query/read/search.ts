// Finding rows in one column, outside of a query.
import { checkOrdered } from "../../columns/schema/supports.ts";
import { checkFunction, clampRange } from "../../internal/checks.ts";
import { bisect, compareCells } from "../../internal/scalars.ts";
import { fold } from "../plan/logic.ts";
import { Plan } from "../plan/plan.ts";
import { requestFor } from "../plan/request.ts";
import { Scan } from "../plan/scan.ts";
import type { Source } from "../plan/source.ts";
import { equalToAny } from "../terms/equality.ts";
import { boundOf } from "../terms/range.ts";

/** The rows within `[start, end)` equal to `value`; for a tuple, those that hold it, unless `whole`. */
export function scanEqual(
  source: Source,
  name: string,
  whole: boolean,
  value: unknown,
  start?: number,
  end?: number,
): Scan {
  const frame = source.currentFrame();
  const [from, to] = clampRange(frame.length, start, end);
  const within = { type: "rowRange", value: { start: from, end: to } };
  const plan = new Plan(requestFor(source, within), frame);
  const step = equalToAny(plan, plan.target(name), [value], whole);
  return new Scan(frame, fold([{ step: plan.root }, { step }]));
}

/** The first (direction 1) or last (-1) row that equals `value` as a whole, or -1. */
export function findValue(
  source: Source,
  name: string,
  direction: 1 | -1,
  value: unknown,
  start?: number,
  end?: number,
): number {
  if (!source.currentFrame().header.has(name)) return -1;
  const scan = scanEqual(source, name, true, value, start, end);
  let index = direction > 0 ? 0 : scan.frame.slabs.length - 1;
  while (scan.mask.count === 0 && scan.visit(index)) index += direction;
  const found = scan.mask.count > 0
    ? scan.start + scan.mask.offsets().at(direction > 0 ? 0 : -1)!
    : -1;
  scan.mask.release();
  return found;
}

/** The first (direction 1) or last (-1) row whose value `predicate` accepts, or -1. */
export function findAccepted(
  source: Source,
  name: string,
  direction: 1 | -1,
  predicate: (value: unknown) => unknown,
  start?: number,
  end?: number,
): number {
  checkFunction(predicate, name);
  const frame = source.currentFrame();
  const column = frame.header.position(name);
  const [from, to] = clampRange(frame.length, start, end);
  return source.readOnly(() => {
    for (let row = direction > 0 ? from : to - 1; row >= from && row < to; row += direction) {
      if (predicate(frame.value(column, row))) return row;
    }
    return -1;
  });
}

/** The rows `[from, to)` that equal `value` in an ascending column. */
export function equalRange(
  source: Source,
  name: string,
  value: unknown,
  start?: number,
  end?: number,
): [number, number] {
  const frame = source.currentFrame();
  const column = frame.header.position(name);
  const field = frame.header.fields[column];
  const [from, to] = clampRange(frame.length, start, end);
  checkOrdered(field, "equalRange");
  const sought = value === null ? null : field.seek(value) ?? boundOf(field, "equalRange", value);
  const orderAt = (i: number) => compareCells(field.resolve(frame.get(column, from + i)), sought);
  return [
    from + bisect(to - from, (i) => orderAt(i) < 0),
    from + bisect(to - from, (i) => orderAt(i) <= 0),
  ];
}
