// Where the states of tables come from.
import type { Frame } from "../../columns/storage/frame.ts";
import { checkKeys } from "../../columns/indexes/keys.ts";
import { expectSchema } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { startExpiry } from "../changes/expiry.ts";
import type { TableOpts } from "../options.ts";
import { TableState } from "./state.ts";

/** A state for a frame that nothing else uses. It checks the options and the keys. */
export function openState(frame: Frame, opts: TableOpts = {}, revision = 0): TableState {
  expectSchema(isRecord(opts as unknown), "an object of options", opts);
  expectSchema(
    opts.onQuery === undefined || typeof opts.onQuery === "function",
    "opts.onQuery to be a function",
    opts.onQuery,
  );
  const state = new TableState(frame, {
    ...opts,
    ...(opts.expiry !== undefined && { expiry: { ...opts.expiry } }),
  }, revision);
  checkKeys(state.keys, frame);
  if (state.opts.expiry) startExpiry(state, state.opts.expiry);
  return state;
}

/** A state for some of the rows of `parent`, with its options and filters, but no timer. */
export function deriveState(parent: TableState, frame: Frame, revision = 0): TableState {
  const state = new TableState(frame.detach(), { ...parent.opts }, revision);
  state.predicates = parent.predicates;
  return state;
}

/** A state with the rows and the revision of `state`. */
export function copyState(state: TableState): TableState {
  return deriveState(state, state.currentFrame(), state.revision);
}
