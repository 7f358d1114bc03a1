import { DATE } from "../../columns/kinds/date.ts";
import { expectInput, expectSchema, expectValue, fail } from "../../internal/errors.ts";
import type { Cell } from "../../internal/scalars.ts";
import { requestFor } from "../../query/plan/request.ts";
import type { TableOpts } from "../options.ts";
import type { TableState } from "../state/state.ts";
import { writeMatches } from "../writes/matches.ts";
import { deleteRows } from "../writes/splice.ts";
import { reportError } from "./report.ts";

/** Timers run a longer delay at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Checks `opts.expiry`, and starts the timer if it asks for one. */
export function startExpiry(state: TableState, expiry: NonNullable<TableOpts["expiry"]>): void {
  const { column, everyMs } = expiry;
  const field = state.header.has(column) ? state.header.field(column) : undefined;
  const isNullableDate = field?.spec.type === "date" && field.isNullable;
  expectSchema(isNullableDate, "opts.expiry.column to be a nullable date column", column, column);
  if (everyMs === undefined) return;
  const isDelay = typeof everyMs === "number" && everyMs >= 1 && everyMs <= MAX_DELAY;
  expectSchema(isDelay, `opts.expiry.everyMs from 1 to ${MAX_DELAY}`, everyMs);
  state.timer = startTimer(new WeakRef(state), everyMs);
}

/** Keeps neither the table nor the process alive. */
function startTimer(reference: WeakRef<TableState>, everyMs: number): TableState["timer"] {
  const timer = setInterval(() => {
    const state = reference.deref();
    if (state) expireOnTimer(state);
    else clearInterval(timer);
  }, everyMs);
  // A browser's timer is a number, and has no `unref`.
  const handle: { unref?(): void } = Object(timer);
  handle.unref?.();
  return timer;
}

/** A throw from a timer would end the process. */
function expireOnTimer(state: TableState): void {
  try {
    expire(state, new Date());
  } catch (error) {
    reportError(state.opts, error);
  }
}

function expiryColumn(state: TableState): string {
  return state.opts.expiry?.column ?? fail("INVALID_STATE", "expected a table with opts.expiry");
}

/** Makes the checked cells of a row expire `ttl` ms from now. */
export function setDue(state: TableState, cells: Cell[], ttl: number): void {
  const column = expiryColumn(state);
  const due = typeof ttl === "number" ? DATE.toScalar(new Date(Date.now() + ttl)) : undefined;
  expectValue(due !== undefined, "ttl in milliseconds", ttl, column, state.length);
  cells[state.header.position(column)] = due;
}

export function expire(state: TableState, now: Date): number {
  const column = expiryColumn(state);
  expectInput(DATE.toScalar(now) !== undefined, "a valid Date", now);
  const due = requestFor(state, { type: "valueRange", column, value: { end: now } });
  return writeMatches(state, due, deleteRows);
}
