// Where stores come from.
import type { Frame } from "../columns/frame.ts";
import { isRecord } from "../internal/checks.ts";
import { unexpected } from "../internal/errors.ts";
import { checkExpiry } from "./expiry.ts";
import type { TableOpts } from "./options.ts";
import { Store } from "./store.ts";

/** A store for a frame that nothing else uses. It checks the options and the keys. */
export function openStore(frame: Frame, opts: TableOpts = {}, revision = 0): Store {
  if (!isRecord(opts as unknown)) unexpected("INVALID_SCHEMA", "an object of options", opts);
  const { onQuery, expiry } = opts;
  if (onQuery !== undefined && typeof onQuery !== "function") {
    unexpected("INVALID_SCHEMA", "opts.onQuery to be a function", onQuery);
  }
  const store = new Store(frame, { ...opts, ...(isRecord(expiry) && { expiry: { ...expiry } }) });
  checkExpiry(store);
  store.keys.check(frame);
  store.revision = revision;
  return store;
}

/** A store for some of the rows of `parent`, with its options and filters. */
export function deriveStore(parent: Store, frame: Frame, revision = 0): Store {
  const store = new Store(frame.detach(), { ...parent.opts });
  store.filters = parent.filters;
  store.revision = revision;
  return store;
}
