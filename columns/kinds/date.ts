import { parseDate } from "../../internal/dates.ts";
import { numberStorage } from "../storage/layout.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const LAST_MILLISECOND = 8.64e15;

function toMilliseconds(value: unknown): number | undefined {
  const time = value instanceof Date ? value.getTime() : NaN;
  return Number.isNaN(time) ? undefined : time;
}

export const DATE: Kind = {
  name: "date",
  hint: "a valid Date; ISO 8601 as text",
  storage: numberStorage(Float64Array),
  flags: ORDERED_FLAGS,
  accepts: (value) => value instanceof Date,
  toScalar: toMilliseconds,
  fromScalar: (time) => new Date(time as number),
  toBound: toMilliseconds,
  toJSON: (time) => new Date(time as number).toISOString(),
  fromJSON: (json) => typeof json === "string" ? parseDate(json) : undefined,
  integers: [-LAST_MILLISECOND, LAST_MILLISECOND],
};
