// How the package's own modules reach behind the public classes.
import type { Frame } from "../../columns/storage/frame.ts";
import { unexpected } from "../../internal/errors.ts";
import type { Request } from "../../query/plan/request.ts";
import type { TableState } from "./state.ts";

/** The state of each `Table`. */
export const states: WeakMap<object, TableState> = new WeakMap();

/** How the queries of each `Table` make new tables, as `Query` cannot import what imports it. */
export const factories: WeakMap<object, (frame: Frame) => object> = new WeakMap();

/** A property, since a `WeakMap` entry would cost more than the rest of a small query. */
const REQUEST = Symbol("request");

/** The function keeps deep comparisons and their reports out of the table's state. */
interface RequestHolder {
  [REQUEST]?: () => Request;
}

export function stateOf(table: object): TableState {
  return states.get(table) ?? unexpected("INVALID_INPUT", "a Table", table);
}

export function attachRequest(query: object, request: Request): void {
  (query as RequestHolder)[REQUEST] = () => request;
}

/** What a query has been told; undefined for any other object. */
export function requestOf(query: object): Request | undefined {
  return (query as RequestHolder)[REQUEST]?.();
}
