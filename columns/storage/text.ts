// How columns keep strings.
import { MAX_TEXT_BYTES } from "../../internal/limits.ts";
import { type Scalar, sumOf } from "../../internal/scalars.ts";
import { Encoding } from "../encodings/encoding.ts";
import { Strings } from "../encodings/strings.ts";
import { Text, textEncoding } from "../encodings/text.ts";
import type { Values } from "../encodings/values.ts";
import { joinText, sliceText, usedBytes } from "../vectors/text.ts";
import { MAX_UNIT_BYTES, textVector, unitsIn } from "../vectors/text_encode.ts";
import type { TextVector } from "../vectors/vector.ts";
import type { Storage, Stretch } from "./layout.ts";

/** Half of all byte values take two bytes as text, which outweighs a string's header from here on. */
const LONG_BINARY = 64;

function joinStrings(parts: readonly Values[]): string[] {
  if (parts.length === 1) return parts[0] as string[];
  return ([] as Scalar[]).concat(...parts as (readonly Scalar[])[]) as string[];
}

function sliceOf({ source, from, to }: Stretch): TextVector | string[] {
  if (source instanceof Text) return sliceText(source.vector(), from, to);
  return (source as Values).slice(from, to) as string[];
}

/** Copies from blocks of bytes, unless one is in another form or the bytes might be too many. */
function stitchBytes(stretches: readonly Stretch[]): Text | undefined {
  const blocks = stretches.filter(({ source }) => source instanceof Encoding);
  if (blocks.length === 0 || !blocks.every(({ source }) => source instanceof Text)) {
    return undefined;
  }
  const slices = stretches.map(sliceOf);
  const mostBytes = sumOf(
    slices,
    (slice) => Array.isArray(slice) ? MAX_UNIT_BYTES * unitsIn(slice) : usedBytes(slice).length,
  );
  if (mostBytes > MAX_TEXT_BYTES) return undefined;
  return new Text(
    joinText(slices.map((slice) => Array.isArray(slice) ? textVector(slice) : slice)),
  );
}

export const STRING_STORAGE: Storage = {
  blank: "",
  join: (parts) => textEncoding(joinStrings(parts)),
  stitch: stitchBytes,
};

/** For strings with one character a byte. */
export const BINARY_STORAGE: Storage = {
  blank: "",
  join(parts) {
    const strings = joinStrings(parts);
    const areLong = unitsIn(strings) > LONG_BINARY * strings.length;
    return areLong ? new Strings(strings.slice()) : textEncoding(strings);
  },
  stitch: stitchBytes,
};
