// Whether the text of a row group repeats often enough for a dictionary.
import { isWorthCoding } from "../../../columns/ingest/infer.ts";
import { viewOf } from "../../../columns/vectors/text.ts";
import { stringsOf } from "../../../columns/vectors/text_decode.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { createBitfield, hasBit, setBit } from "../../../internal/bitfield.ts";
import { sumOf } from "../../../internal/scalars.ts";

const MAX_HASH_BITS = 21;
const MULTIPLIER = 0x9e3779b1;

function hashOf(view: DataView, start: number, end: number): number {
  let hash = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ hash >>> 15 ^ view.getInt32(at, true), MULTIPLIER);
  }
  for (; at < end; at++) hash = Math.imul(hash ^ hash >>> 15 ^ view.getUint8(at), MULTIPLIER);
  return hash;
}

/** Whether the hashes alone are too many, which spares free text from being decoded. */
function areSurelyVaried(texts: readonly TextVector[], rows: number): boolean {
  const bits = Math.min(36 - Math.clz32(rows), MAX_HASH_BITS);
  const seen = createBitfield(2 ** bits);
  let distinct = 0;
  for (const { bytes, starts } of texts) {
    const view = viewOf(bytes);
    for (let i = 1; i < starts.length; i++) {
      const slot = hashOf(view, starts[i - 1], starts[i]) >>> 32 - bits;
      if (hasBit(seen, slot)) continue;
      setBit(seen, slot);
      if (!isWorthCoding(++distinct, rows)) return true;
    }
  }
  return false;
}

/** `texts` have each string of the `rows` at least once. Null counts as one more. */
export function repeatsIn(texts: readonly TextVector[], hasNulls: boolean, rows: number): boolean {
  const most = sumOf(texts, ({ starts }) => starts.length - 1);
  if (isWorthCoding(most + Number(hasNulls), rows)) return true;
  if (areSurelyVaried(texts, rows)) return false;
  const distinct = new Set<string>();
  for (const text of texts) for (const string of stringsOf(text)) distinct.add(string);
  return isWorthCoding(distinct.size + Number(hasNulls), rows);
}
