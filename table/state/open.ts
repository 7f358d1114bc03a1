// Where stores come from.
import type { Frame } from "../../columns/storage/frame.ts";
import { checkKeys } from "../../columns/indexes/keys.ts";
import { expectSchema } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { startExpiry } from "../changes/expiry.ts";
import type { TableOpts } from "../options.ts";
import { Store } from "./state.ts";

/** A store for a frame that nothing else uses. It checks the options and the keys. */
export function openStore(frame: Frame, opts: TableOpts = {}, revision = 0): Store {
  expectSchema(isRecord(opts as unknown), "an object of options", opts);
  expectSchema(
    opts.onQuery === undefined || typeof opts.onQuery === "function",
    "opts.onQuery to be a function",
    opts.onQuery,
  );
  const store = new Store(frame, {
    ...opts,
    ...(opts.expiry !== undefined && { expiry: { ...opts.expiry } }),
  }, revision);
  checkKeys(store.keys, frame);
  if (store.opts.expiry) startExpiry(store, store.opts.expiry);
  return store;
}

/** A store for some of the rows of `parent`, with its options and filters, but no timer. */
export function deriveStore(parent: Store, frame: Frame, revision = 0): Store {
  const store = new Store(frame.detach(), { ...parent.opts }, revision);
  store.filters = parent.filters;
  return store;
}
