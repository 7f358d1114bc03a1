import { parseDate } from "../../internal/dates.ts";
import { isDate } from "../../internal/shapes.ts";
import { numberStorage } from "../storage/numbers.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

export const LAST_MILLISECOND = 8.64e15;

function toMilliseconds(value: unknown): number | undefined {
  const time = isDate(value) ? value.getTime() : NaN;
  return Number.isNaN(time) ? undefined : time;
}

/** The time of ISO 8601 text. One that is finer than a `Date` falls between two milliseconds. */
function timeOfText(text: string): number | undefined {
  const exact = parseDate(text);
  if (exact) return exact.getTime();
  const before = parseDate(text.replace(/(\.\d{3})\d+/, "$1"));
  return before && before.getTime() + 0.5;
}

export const DATE: Kind = {
  name: "date",
  hint: "a valid Date; ISO 8601 as text",
  storage: numberStorage(Float64Array),
  flags: ORDERED_FLAGS,
  accepts: isDate,
  toScalar: toMilliseconds,
  fromScalar: (time) => new Date(time as number),
  fromStandIn: (operand) => typeof operand === "string" ? parseDate(operand) : undefined,
  toBound: (value) => typeof value === "string" ? timeOfText(value) : toMilliseconds(value),
  toJSON: (time) => new Date(time as number).toISOString(),
  fromJSON: (json) => typeof json === "string" ? parseDate(json) : undefined,
  integers: [-LAST_MILLISECOND, LAST_MILLISECOND],
};
