import { DATE } from "../columns/kinds/date.ts";
import { isRecord } from "../internal/checks.ts";
import { fail, unexpected } from "../internal/errors.ts";
import type { Cell } from "../internal/scalars.ts";
import { Request } from "../query/request.ts";
import type { Store } from "./store.ts";
import { writeMatches } from "./writes/matches.ts";
import { deleteRows } from "./writes/splice.ts";

/** Timers run a longer delay at once. */
const MAX_DELAY = 2 ** 31 - 1;

export function checkExpiry({ opts: { expiry }, header }: Store): void {
  if (expiry === undefined) return;
  if (!isRecord(expiry)) {
    unexpected("INVALID_SCHEMA", "opts.expiry to be { column, everyMs? }", expiry);
  }
  const { column, everyMs = 1 } = expiry;
  const field = header.fields[header.find(column) ?? -1];
  if (field?.spec.type !== "date" || !field.isNullable) {
    fail("INVALID_SCHEMA", "expected opts.expiry to name a nullable date column", { column });
  }
  if (typeof everyMs !== "number" || !(everyMs >= 1 && everyMs <= MAX_DELAY)) {
    unexpected("INVALID_SCHEMA", `opts.expiry.everyMs from 1 to ${MAX_DELAY}`, everyMs);
  }
}

function expiryColumn({ opts }: Store, feature: string): string {
  return opts.expiry?.column ?? fail("INVALID_STATE", `${feature} needs a table with opts.expiry`);
}

/** The expiry column's position, and its cell for a row that lives `ttl` ms from now. */
export function dueCell(store: Store, ttl: number): [number, Cell] {
  const column = expiryColumn(store, "ttl");
  const due = typeof ttl === "number" ? DATE.toScalar(new Date(Date.now() + ttl)) : undefined;
  return [
    store.header.position(column),
    due ?? unexpected("INVALID_VALUE", "ttl in milliseconds", ttl, { column, row: store.length }),
  ];
}

export function expire(store: Store, now: Date): number {
  const column = expiryColumn(store, "expire");
  if (DATE.toScalar(now) === undefined) unexpected("INVALID_INPUT", "a valid Date", now);
  const due = new Request(store, [{ type: "valueRange", column, value: { end: now } }]);
  return writeMatches(store, due, deleteRows);
}

/** Starts the timer, if the options ask for one, and returns the function that stops it. */
export function startExpiry(store: Store): (() => void) | undefined {
  const everyMs = store.opts.expiry?.everyMs;
  return everyMs === undefined ? undefined : startTimer(new WeakRef(store), everyMs);
}

/** Keeps neither the table nor the process alive. */
function startTimer(reference: WeakRef<Store>, everyMs: number): () => void {
  const stop = () => clearInterval(timer);
  const timer = setInterval(() => {
    const store = reference.deref();
    if (store) expire(store, new Date());
    else stop();
  }, everyMs);
  (timer as unknown as { unref?(): void }).unref?.();
  return stop;
}
