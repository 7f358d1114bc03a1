// Between text vectors and the UTF-8 of files. They differ only in how they code surrogates.
import { allocateText, usedBytes, viewOf } from "./text.ts";
import { putUnit } from "./text_encode.ts";
import type { TextVector } from "./vector.ts";

/** String `i` is `bytes[starts[i]..starts[i + 1])`, in well-formed UTF-8. */
export interface UTF8Strings {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
}

const SURROGATE_LEAD = 0xed;
const REPLACEMENT_CHARACTER = 0xfffd;

/** How many characters of well-formed UTF-8 take four bytes. */
function countAstral(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let count = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = at + 4 <= bytes.length ? view.getInt32(at, true) : -1;
    if ((word & word << 1 & word << 2 & word << 3 & 0x80808080) === 0) continue;
    for (let i = at; i < at + 4 && i < bytes.length; i++) count += Number(bytes[i] >= 0xf0);
  }
  return count;
}

/** Takes the arrays over, unless there are astral characters. The caller checks the UTF-8. */
export function textFromUTF8({ bytes, starts }: UTF8Strings): TextVector {
  const same: TextVector = { form: "text", bytes, starts };
  const used = usedBytes(same);
  const astral = countAstral(used);
  if (astral === 0) return same;
  const coded = allocateText(used.length + 2 * astral);
  const codedStarts = new Uint32Array(starts.length);
  for (let i = 1, at = starts[0], to = 0; i < starts.length; i++) {
    while (at < starts[i]) {
      const lead = bytes[at++];
      if (lead < 0xf0) {
        coded[to++] = lead;
        continue;
      }
      const point = (lead & 7) << 18 | sixteenBitsAt(bytes, at) | (bytes[at] & 0x30) << 12;
      to = putUnit(0xd7c0 + (point >> 10), coded, to);
      to = putUnit(0xdc00 | point & 0x3ff, coded, to);
      at += 3;
    }
    codedStarts[i] = to;
  }
  return { form: "text", bytes: coded, starts: codedStarts };
}

function sixteenBitsAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] & 0x0f) << 12 | (bytes[at + 1] & 0x3f) << 6 | bytes[at + 2] & 0x3f;
}

/** The surrogate that is coded at `at`, before `end`; or 0. */
function surrogateAt(bytes: Uint8Array, at: number, end: number): number {
  const isThere = at < end && bytes[at] === SURROGATE_LEAD && bytes[at + 1] >= 0xa0;
  return isThere ? sixteenBitsAt(bytes, at) : 0;
}

/** The vector's own arrays, unless it may have surrogates. Lone ones become U+FFFD. */
export function textToUTF8(vector: TextVector): UTF8Strings {
  const used = usedBytes(vector);
  if (!used.includes(SURROGATE_LEAD)) return vector;
  const { bytes, starts } = vector;
  const coded = new Uint8Array(used.length);
  const codedStarts = new Uint32Array(starts.length);
  let to = 0;
  for (let i = 1, at = starts[0]; i < starts.length; i++) {
    while (at < starts[i]) {
      const high = surrogateAt(bytes, at, starts[i]);
      if (high === 0) {
        coded[to++] = bytes[at++];
        continue;
      }
      at += 3;
      const low = surrogateAt(bytes, at, starts[i]);
      if (high >= 0xdc00 || low < 0xdc00) {
        to = putUnit(REPLACEMENT_CHARACTER, coded, to);
        continue;
      }
      at += 3;
      const point = high - 0xd7c0 << 10 | low & 0x3ff;
      coded[to++] = 0xf0 | point >> 18;
      for (let shift = 12; shift >= 0; shift -= 6) coded[to++] = 0x80 | point >> shift & 0x3f;
    }
    codedStarts[i] = to;
  }
  return { bytes: coded.subarray(0, to), starts: codedStarts };
}
