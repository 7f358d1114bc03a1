import type { Kind } from "../../../columns/kinds/kind.ts";
import type { Block } from "../../../columns/storage/block.ts";
import type { Statistics } from "./footer.ts";

/** Only strings with these sort differently in UTF-16 and in UTF-8. */
const HIGH_UNIT = /[\ud800-\uffff]/;

/** The least and greatest value, by which readers skip row groups; none where they could mislead. */
export function boundsOf(kind: Kind, blocks: readonly Block[]): Statistics {
  const ends = kind.name === "json" ? [] : blocks.flatMap((block) => block.bounds ?? []);
  const isUnordered = (end: unknown) =>
    typeof end === "string" ? HIGH_UNIT.test(end) : Number.isNaN(end);
  if (ends.length === 0 || ends.some(isUnordered)) return {};
  const min = ends.reduce((least, end) => end < least ? end : least);
  const max = ends.reduce((greatest, end) => end > greatest ? end : greatest);
  if (kind.name === "bytes") {
    return {
      min_value: kind.fromScalar!(min) as Uint8Array,
      max_value: kind.fromScalar!(max) as Uint8Array,
    };
  }
  // The format wants the bounds to cover both zeros.
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}
