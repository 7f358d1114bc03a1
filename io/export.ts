// What the writers have in common.
import { isWellFormed } from "../internal/text.ts";
import { columnArray, mapColumn } from "../columns/read/extract.ts";
import { bare } from "../columns/schema/field.ts";
import type { Frame } from "../columns/storage/frame.ts";
import { Header } from "../columns/schema/header.ts";
import { fail, show, unexpected } from "../internal/errors.ts";
import { execute } from "../query/plan/execution.ts";
import { requestOf, states } from "../table/state/access.ts";

/** The rows of a table, or the result of a query. */
export function frameOf(source: object): Frame {
  const request = typeof source === "object" && source !== null && requestOf(source);
  if (request) return execute(request, (execution) => execution.toFrame());
  return states.get(source)?.currentFrame() ??
    unexpected("INVALID_INPUT", "a Table or a Query", source);
}

/** UTF-8 has no code for half of a surrogate pair. */
export function checkEncodable(text: string, column?: string, row?: number): void {
  if (isWellFormed(text)) return;
  fail("INVALID_VALUE", `${show(text)} has a lone surrogate, which UTF-8 cannot hold`, column, row);
}

/** A value for each row, of the storage type: typed arrays where possible, and `json` as text. */
export function exportedValues(frame: Frame, column: number): ArrayLike<unknown> {
  const field = bare(frame.header.fields[column]);
  checkEncodable(field.name, field.name);
  if (field.isSingle && field.kind.array) {
    return columnArray(frame.project([column]).with(new Header([field])), 0);
  }
  const type = field.kind.name;
  const values = mapColumn(frame, column, (stored) => {
    return field.isSingle && type !== "json" ? field.read(stored) : field.resolve(stored);
  });
  if (type !== "str") return values;
  values.forEach((value, row) => {
    if (typeof value === "string") checkEncodable(value, field.name, row);
    else for (const text of value as string[] | null ?? []) checkEncodable(text, field.name, row);
  });
  return values;
}
