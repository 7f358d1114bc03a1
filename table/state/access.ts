// How the package's own modules reach behind the public classes.
import type { Frame } from "../../columns/storage/frame.ts";
import { unexpected } from "../../internal/errors.ts";
import type { TableOpts } from "../options.ts";
import type { TableState } from "./state.ts";

/** `Table` fills this in, so that modules which it imports can make tables. */
export const tables = {} as {
  /** A `Table` on a frame that nothing else uses. The caller knows its row type. */
  wrap<T>(frame: Frame, opts?: TableOpts, revision?: number): T;
};

/** The state of each `Table`. */
export const states: WeakMap<object, TableState> = new WeakMap();

export function stateOf(table: object): TableState {
  return states.get(table) ?? unexpected("INVALID_INPUT", "a Table", table);
}
