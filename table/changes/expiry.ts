import { DATE } from "../../columns/kinds/date.ts";
import { expectInput, expectSchema, expectValue, fail } from "../../internal/errors.ts";
import type { Cell } from "../../internal/scalars.ts";
import { requestFor } from "../../query/plan/request.ts";
import type { TableOpts } from "../options.ts";
import type { TableState } from "../state/state.ts";
import { writeMatches } from "../writes/matches.ts";
import { deleteRows } from "../writes/splice.ts";

/** Timers run a longer delay at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Checks `opts.expiry`, and starts the timer if it asks for one. */
export function startExpiry(state: TableState, expiry: NonNullable<TableOpts["expiry"]>): void {
  const everyMs = expiry.everyMs;
  const field = state.header.has(expiry.column) && state.header.field(expiry.column);
  const isDate = field && field.spec.type === "date" && field.isNullable;
  expectSchema(
    isDate,
    "opts.expiry.column to be a nullable date column",
    expiry.column,
    expiry.column,
  );
  if (everyMs === undefined) return;
  const isDelay = typeof everyMs === "number" && everyMs >= 1 && everyMs <= MAX_DELAY;
  expectSchema(isDelay, `opts.expiry.everyMs from 1 to ${MAX_DELAY}`, everyMs);
  state.timer = startTimer(new WeakRef(state), everyMs);
}

/** Keeps neither the table nor the process alive. */
function startTimer(reference: WeakRef<TableState>, everyMs: number): TableState["timer"] {
  const timer = setInterval(() => {
    const state = reference.deref();
    if (state) expire(state, new Date());
    else clearInterval(timer);
  }, everyMs);
  (timer as unknown as { unref?(): void }).unref?.();
  return timer;
}

function expiryColumn(state: TableState): string {
  return state.opts.expiry?.column ?? fail("INVALID_STATE", "expected a table with opts.expiry");
}

/** Makes the checked cells of a row expire `ttl` ms from now. */
export function setDue(state: TableState, cells: Cell[], ttl: number): void {
  const column = expiryColumn(state);
  const due = DATE.toScalar(typeof ttl === "number" && new Date(Date.now() + ttl));
  expectValue(due !== undefined, "ttl in milliseconds", ttl, column, state.length);
  cells[state.header.position(column)] = due;
}

export function expire(state: TableState, now: Date): number {
  const column = expiryColumn(state);
  expectInput(DATE.toScalar(now) !== undefined, "a valid Date", now);
  const due = requestFor(state, { type: "valueRange", column, value: { end: now } });
  return writeMatches(state, due, deleteRows);
}
