import { isBytes } from "../../internal/shapes.ts";
import { textFromUnits, unitsFromText } from "../../internal/text.ts";
import { BINARY_STORAGE } from "../storage/text.ts";
import { type Kind, ORDERED_FLAGS } from "./kind.ts";

const toText = (value: unknown) => isBytes(value) ? textFromUnits(value) : undefined;

/** Stored with one character a byte, so that bytes compare, hash and index as strings do. */
export const BYTES: Kind = {
  name: "bytes",
  hint: "a Uint8Array; base64 as text",
  storage: BINARY_STORAGE,
  flags: ORDERED_FLAGS,
  accepts: isBytes,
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
