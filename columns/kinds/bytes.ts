import { textFromUnits, unitsFromText } from "../../internal/text.ts";
import { STRING_STORAGE } from "../storage/layout.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const toText = (value: unknown) => value instanceof Uint8Array ? textFromUnits(value) : undefined;

/** Stored with one character a byte, so that bytes compare, hash and index as strings do. */
export const BYTES: Kind = {
  name: "bytes",
  hint: "a Uint8Array; base64 as text",
  storage: STRING_STORAGE,
  flags: ORDERED_FLAGS,
  accepts: (value) => value instanceof Uint8Array,
  toScalar: toText,
  fromScalar: (text) => unitsFromText(text as string),
  toBound: toText,
  toJSON: (text) => btoa(text as string),
  fromJSON(json) {
    try {
      return typeof json === "string" ? unitsFromText(atob(json)) : undefined;
    } catch {
      return undefined;
    }
  },
};
