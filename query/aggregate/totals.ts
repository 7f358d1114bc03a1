// Aggregates over all rows of a query.
import { NO_ROW } from "../../columns/read/route.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { hasBit } from "../../internal/bitfield.ts";
import { expectQuery } from "../../internal/errors.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { lastIndexWhere, sumOf } from "../../internal/scalars.ts";
import { isRecord } from "../../internal/shapes.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { batchOf } from "../batches/batch.ts";
import { numberingOf } from "../keys/choose.ts";
import type { Execution } from "../plan/execution.ts";
import { Scan } from "../plan/scan.ts";
import { listedRows } from "../terms/position.ts";
import { type Aggregate, isTotal, type Total } from "./aggregate.ts";
import { partialsOf } from "./partials.ts";
import { aggregateOf, inputOf, TOTALS } from "./registry.ts";
import { States, WORKSPACE_BYTES_PER_ROW } from "./states.ts";

const FIRST_SLOT = Int32Array.of(0);

export function count(execution: Execution): number {
  return sumOf(partialsOf(execution, "count", [], (scan) => scan.mask.count), Number);
}

/** The value of an operation, as users see it. */
export function total(execution: Execution, operation: keyof typeof TOTALS, name: string): unknown {
  return valuesOf(execution, [TOTALS[operation](inputOf(execution.frame.header, name))])[0];
}

/** An object with the value of each aggregate that a user asked for. */
export function aggregateAll(execution: Execution, wanted: unknown): Record<string, unknown> {
  expectQuery(isRecord(wanted), "an object of aggregates", wanted);
  const entries = Object.entries(wanted);
  const { header } = execution.frame;
  const aggregates = entries.map(([name, given]) => aggregateOf(header, given, name));
  const values = valuesOf(execution, aggregates);
  return Object.fromEntries(entries.map(([name], i) => [name, values[i]]));
}

/** The value of each aggregate as users see it, from one pass. */
export function valuesOf(execution: Execution, aggregates: readonly Aggregate[]): unknown[] {
  if (aggregates.every(isTotal)) return valuesOfTotals(execution, aggregates);
  // Sums must be added in table order, so the ends of another order are looked up apart.
  const order = execution.isSorted && aggregates.some(({ picks }) => picks) && execution.ids();
  const rows = order
    ? new Scan(execution.frame, listedRows(order.slice().sort()))
    : execution.scan();
  const scan = execution.scanToRead(columnsOf(aggregates), rows);
  const { frame } = scan;
  const totals = aggregates.filter(isTotal);
  const totalStates = totals.map((total) => total.start());

  return withWorkspace(frame.length * WORKSPACE_BYTES_PER_ROW, (workspace) => {
    const setting = { workspace, frame, keys: [], groups: numberingOf(workspace, frame, []) };
    const states = new States(setting, aggregates.filter((aggregate) => !isTotal(aggregate)));
    const zeros = workspace.zeros(Int32Array, MAX_SLAB_ROWS);
    while (scan.next()) {
      const batch = batchOf(workspace, scan.slab, scan.start, scan.mask);
      states.add({ ...batch, slots: zeros.subarray(0, batch.length), capacity: 1 });
      addMatches(totals, totalStates, scan);
    }
    return aggregates.map((aggregate) => {
      if (order && aggregate.picks) return valueInOrder(frame, aggregate, order);
      const state = isTotal(aggregate)
        ? totalStates[totals.indexOf(aggregate)]
        : states.stateOf(aggregate);
      return valueOf(frame, aggregate, state);
    });
  });
}

function columnsOf(aggregates: readonly Aggregate[]): number[] {
  return aggregates.flatMap(({ inputs }) => inputs.map(({ column }) => column));
}

/** With totals alone, a watch reads only the slabs that changed. */
function valuesOfTotals(execution: Execution, totals: readonly Total[]): unknown[] {
  const start = () => totals.map((total) => total.start());
  const states = start();
  const question = totals.map(({ knows }) => knows[0]).join();
  const partials = partialsOf(execution, question, columnsOf(totals), (scan) => {
    // Only a watch keeps the states of each slab.
    const partial = execution.request.memo ? start() : states;
    addMatches(totals, partial, scan);
    return partial;
  });
  for (const partial of partials) {
    if (partial !== states) totals.forEach((total, i) => total.merge(states[i], partial[i]));
  }
  return totals.map((total, i) => valueOf(execution.frame, total, states[i]));
}

function addMatches(totals: readonly Total[], states: unknown[], { slab, mask }: Scan): void {
  totals.forEach((total, i) => {
    // Each may narrow its mask, so only the last gets the scan's own.
    const own = i < totals.length - 1 ? mask.copy() : mask;
    total.addAll(states[i], slab, own);
    if (own !== mask) own.release();
  });
}

function valueOf(frame: Frame, aggregate: Aggregate, state: unknown): unknown {
  const { scalars: [scalar], nulls } = aggregate.finish(state, FIRST_SLOT, new Float64Array(1));
  if (nulls && hasBit(nulls, 0)) return null;
  if (aggregate.picks) return valueAt(frame, aggregate, scalar as number);
  return aggregate.toValue ? aggregate.toValue(scalar) : scalar;
}

function valueInOrder(frame: Frame, aggregate: Aggregate, order: Uint32Array): unknown {
  const hasValue = (row: number) => frame.get(aggregate.inputs[0].column, row) !== null;
  const row = aggregate.picks === "first"
    ? order.find(hasValue)
    : order[lastIndexWhere(order, hasValue)];
  return valueAt(frame, aggregate, row ?? NO_ROW);
}

function valueAt(frame: Frame, { inputs }: Aggregate, row: number): unknown {
  return row === NO_ROW ? null : frame.value(inputs[0].column, row);
}
