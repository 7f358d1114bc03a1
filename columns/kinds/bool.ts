import { BIT_STORAGE } from "../storage/numbers.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const toBit = (value: unknown) => typeof value === "boolean" ? Number(value) : undefined;

export const BOOL: Kind = {
  name: "bool",
  hint: "true or false",
  storage: BIT_STORAGE,
  flags: ORDERED_FLAGS,
  accepts: (value) => typeof value === "boolean",
  toScalar: toBit,
  fromScalar: (bit) => bit === 1,
  toBound: toBit,
  integers: [0, 1],
};
