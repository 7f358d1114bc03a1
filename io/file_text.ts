// The strings and bytes of a block as binary files hold them, with no value for a cell.
import { isWellFormed } from "../internal/text.ts";
import type { Encoding } from "../columns/encodings/encoding.ts";
import type { Block } from "../columns/storage/block.ts";
import type { Frame } from "../columns/storage/frame.ts";
import { usedBytes } from "../columns/vectors/text.ts";
import { stringsOf } from "../columns/vectors/text_decode.ts";
import { textToUTF8, type UTF8Strings } from "../columns/vectors/text_utf8.ts";
import type { TextVector } from "../columns/vectors/vector.ts";
import { Mask } from "../internal/mask.ts";
import { exportedValues } from "./export.ts";

/** The first byte of U+FFFD, which a lone surrogate turns into. */
const REPLACEMENT_LEAD = 0xef;

/** The values of the rows that are not null. */
export function withoutNulls(block: Block): Encoding {
  if (!block.nulls) return block.data;
  const mask = Mask.of(block.length);
  block.dropNulls(mask);
  const present = block.data.pick(mask.offsets());
  mask.release();
  return present;
}

/** A `bytes` column stores each byte as a character. */
function rawBytesOf(vector: TextVector): UTF8Strings {
  const { bytes, starts } = vector;
  const raw = new Uint8Array(usedBytes(vector).length);
  const rawStarts = new Uint32Array(starts.length);
  for (let i = 1, at = starts[0], to = 0; i < starts.length; i++) {
    while (at < starts[i]) {
      const lead = bytes[at++];
      raw[to++] = lead < 0x80 ? lead : lead << 6 | bytes[at++] & 0x3f;
    }
    rawStarts[i] = to;
  }
  return { bytes: raw, starts: rawStarts };
}

/** `data` has values of the column, which is refused if one has a lone surrogate. */
export function fileText(data: Encoding, frame: Frame, column: number): UTF8Strings {
  const vector = data.vector() as TextVector;
  if (frame.header.fields[column].kind.name === "bytes") return rawBytesOf(vector);
  const text = textToUTF8(vector);
  const isSuspect = text !== vector && text.bytes.includes(REPLACEMENT_LEAD);
  if (isSuspect && !stringsOf(vector).every(isWellFormed)) {
    // The slow way names the row.
    exportedValues(frame, column);
  }
  return text;
}
