// Where the states of tables come from.
import type { Frame } from "../../columns/storage/frame.ts";
import { checkKeys } from "../../columns/indexes/keys.ts";
import { expectSchema } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";
import { startExpiry } from "../changes/expiry.ts";
import { stampOf, versionOf } from "../changes/branch.ts";
import type { TableOpts } from "../options.ts";
import { TableState } from "./state.ts";

/** A copy of the options, checked as far as that needs no table. */
function checkOptions(opts: TableOpts): TableOpts {
  expectSchema(isRecord(opts as unknown), "an object of options", opts);
  for (const name of ["onQuery", "onError"] as const) {
    const callback = opts[name];
    const isValid = callback === undefined || typeof callback === "function";
    expectSchema(isValid, `opts.${name} to be a function`, callback);
  }
  return opts.expiry === undefined ? { ...opts } : { ...opts, expiry: { ...opts.expiry } };
}

/**
 * A state for a frame that nothing else uses. It checks the options and the keys. `stamp` is that of
 * a binary snapshot.
 */
export function openState(frame: Frame, opts: TableOpts = {}, stamp = 0): TableState {
  const state = new TableState(frame, checkOptions(opts), versionOf(stamp));
  checkKeys(state.keys, frame);
  if (state.opts.expiry) startExpiry(state, state.opts.expiry);
  return state;
}

/** A state for some of the rows of `parent`, with its options and filters, but no timer. */
export function deriveState(parent: TableState, frame: Frame, stamp = 0): TableState {
  const state = new TableState(frame.detach(), { ...parent.opts }, versionOf(stamp));
  state.predicates = parent.predicates;
  return state;
}

/** A state with the rows and the version of `state`. */
export function copyState(state: TableState): TableState {
  return deriveState(state, state.currentFrame(), stampOf(state.version));
}
