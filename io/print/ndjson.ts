import { cellToJSON } from "../../columns/schema/wire.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { replaceLongIntegers } from "../integers.ts";
import { type Dialect, isSurrogateAt, QUOTE } from "./dialect.ts";
import { printLines } from "./lines.ts";

const BACKSLASH = 0x5c;

/** For each byte with a short escape, what follows the backslash. */
const ESCAPES = new Uint8Array(256);
for (const character of '"\\\b\f\n\r\t') {
  ESCAPES[character.charCodeAt(0)] = JSON.stringify(character).charCodeAt(2);
}

/** Spelled out in full, a large float would be read back as an exact integer. */
function withExponents(json: string): string {
  if (json.startsWith('"') || !/\d{16}/.test(json)) return json;
  return replaceLongIntegers(json, (digits) => Number(digits).toExponential());
}

const JSON_DIALECT: Dialect = {
  nullText: "null",
  hasPlainDigits: true,
  quotesDigits: true,
  putCell(field, cell, _row, output) {
    output.putUTF8(withExponents(JSON.stringify(cellToJSON(field, cell))));
  },
  tryText(bytes, start, end, output) {
    output.reserve(2 * (end - start) + 2);
    const target = output.bytes;
    let to = output.size;
    target[to++] = QUOTE;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (ESCAPES[byte] !== 0) {
        target[to++] = BACKSLASH;
        target[to++] = ESCAPES[byte];
      } else if (byte < 0x20 || (byte > 0x7f && isSurrogateAt(bytes, at))) {
        return false;
      } else {
        target[to++] = byte;
      }
    }
    target[to++] = QUOTE;
    output.size = to;
    return true;
  },
};

/** An object on each line, in pieces as {@linkcode printLines} gives them. */
export function printNDJSON(frame: Frame): Iterable<Uint8Array> {
  // As in any object, names that are integers come first.
  const ordered = frame.project(Object.values(frame.header.toRecord((_, column) => column)));
  const keys = ordered.header.fields.map(({ name }, column) => {
    return `${column === 0 ? "{" : ","}${JSON.stringify(name)}:`;
  });
  return printLines(ordered, JSON_DIALECT, {
    head: "",
    joints: [...keys, keys.length > 0 ? "}\n" : "{}\n"],
    put: (text, output) => output.putUTF8(text),
  });
}
