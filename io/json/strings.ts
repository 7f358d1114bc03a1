// JSON's strings, from well-formed UTF-8 to the bytes of a text vector.
import { putUnit } from "../../columns/vectors/text_encode.ts";
import type { TextBuffer } from "../text_buffer.ts";
import { BACKSLASH, type Cursor, QUOTE } from "./cursor.ts";

const SMALL_U = 0x75;
const ASTRAL_LEAD = 0xf0;
/** The most bytes that one step of `readString` writes. */
const STEP_BYTES = 8;

const ESCAPES = new Map(
  Array.from('"\\/bfnrt', (letter, i) => [letter.charCodeAt(0), '"\\/\b\f\n\r\t'.charCodeAt(i)]),
);

/** The top bit of the first byte that is a quote, a backslash, a control or an astral lead. */
function specialBytes(word: number): number {
  const belowSpace = word - 0x20202020 | 0;
  const quotes = (word ^ 0x22222222) - 0x01010101 | 0;
  const backslashes = (word ^ 0x5c5c5c5c) - 0x01010101 | 0;
  const astral = word & word << 1 & word << 2 & word << 3;
  return ((belowSpace | quotes | backslashes) & ~word | astral) & 0x80808080;
}

/** Appends the string at the cursor to `target`. */
export function readString(cursor: Cursor, target: TextBuffer): void {
  const { bytes, view } = cursor;
  let at = cursor.at + 1;
  let to = target.size;
  for (;;) {
    if (to + STEP_BYTES > target.bytes.length) target.reserve(to + STEP_BYTES);
    const word = view.getInt32(at, true);
    target.view.setInt32(to, word, true);
    const special = specialBytes(word);
    if (special === 0) {
      at += 4;
      to += 4;
      continue;
    }
    const ordinary = 31 - Math.clz32(special & -special) >> 3;
    at += ordinary;
    to += ordinary;
    if (bytes[at] === QUOTE) break;
    target.reserve(to + STEP_BYTES);
    if (bytes[at] === BACKSLASH) {
      to = putUnit(escapedUnit(cursor, at), target.bytes, to);
      at += bytes[at + 1] === SMALL_U ? 6 : 2;
    } else if (bytes[at] >= ASTRAL_LEAD) {
      cursor.need(at + 3);
      to = putAstral(bytes, at, target.bytes, to);
      at += 4;
    } else {
      cursor.refuse("a closing quote, or an escape for a control character", at);
    }
  }
  cursor.at = at + 1;
  target.size = to;
}

function escapedUnit(cursor: Cursor, at: number): number {
  const { bytes } = cursor;
  if (bytes[at + 1] !== SMALL_U) {
    return ESCAPES.get(bytes[at + 1]) ?? cursor.refuse("an escape", at);
  }
  let unit = 0;
  for (let i = at + 2; i < at + 6; i++) {
    unit = 16 * unit + parseInt(String.fromCharCode(bytes[i]), 16);
  }
  return Number.isNaN(unit) ? cursor.refuse("an escape", at) : unit;
}

function putAstral(source: Uint8Array, at: number, target: Uint8Array, to: number): number {
  let point = source[at] & 0x07;
  for (let i = 1; i < 4; i++) point = point << 6 | source[at + i] & 0x3f;
  const middle = putUnit(0xd7c0 + (point >> 10), target, to);
  return putUnit(0xdc00 | point & 0x3ff, target, middle);
}
