import { DATE } from "../../columns/kinds/date.ts";
import { expectInput, expectSchema, expectValue, fail } from "../../internal/errors.ts";
import type { Cell } from "../../internal/scalars.ts";
import { requestFor } from "../../query/plan/request.ts";
import type { TableOpts } from "../options.ts";
import type { Store } from "../state/state.ts";
import { writeMatches } from "../writes/matches.ts";
import { deleteRows } from "../writes/splice.ts";

/** Timers run a longer delay at once. */
const MAX_DELAY = 2 ** 31 - 1;

/** Checks `opts.expiry`, and starts the timer if it asks for one. */
export function startExpiry(store: Store, expiry: NonNullable<TableOpts["expiry"]>): void {
  const everyMs = expiry.everyMs;
  const field = store.header.has(expiry.column) && store.header.field(expiry.column);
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
  store.timer = startTimer(new WeakRef(store), everyMs);
}

/** Keeps neither the table nor the process alive. */
function startTimer(reference: WeakRef<Store>, everyMs: number): Store["timer"] {
  const timer = setInterval(() => {
    const store = reference.deref();
    if (store) expire(store, new Date());
    else clearInterval(timer);
  }, everyMs);
  (timer as unknown as { unref?(): void }).unref?.();
  return timer;
}

function expiryColumn(store: Store): string {
  return store.opts.expiry?.column ?? fail("INVALID_STATE", "expected a table with opts.expiry");
}

/** Makes the checked cells of a row expire `ttl` ms from now. */
export function setDue(store: Store, cells: Cell[], ttl: number): void {
  const column = expiryColumn(store);
  const due = DATE.toScalar(typeof ttl === "number" && new Date(Date.now() + ttl));
  expectValue(due !== undefined, "ttl in milliseconds", ttl, column, store.length);
  cells[store.header.position(column)] = due;
}

export function expire(store: Store, now: Date): number {
  const column = expiryColumn(store);
  expectInput(DATE.toScalar(now) !== undefined, "a valid Date", now);
  const due = requestFor(store, { type: "valueRange", column, value: { end: now } });
  return writeMatches(store, due, deleteRows);
}
