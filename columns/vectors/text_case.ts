// Searching bytes as if they had gone through `toLowerCase`.
import { cached } from "../../internal/cached.ts";
import type { Needle } from "../../internal/kernels/text/kernels.ts";
import { textVector } from "./text_encode.ts";
import { needleOf } from "./text_search.ts";

export interface CaselessNeedle extends Needle {
  /** Capitals that it cannot match, as they differ in size from their lower case. */
  readonly misses: readonly string[];
  /** Whether it matches nothing else than it should. */
  readonly isExact: boolean;
}

let knownCapitals: Map<string, string[]> | undefined;

/** For a code unit, the others whose lower case has it, by the host's own tables. */
function capitalsByLetter(): Map<string, string[]> {
  // Sigma has another lower case at the end of a word.
  const capitals = new Map([["ς", ["Σ"]]]);
  for (let unit = 0; unit <= 0xffff; unit++) {
    const capital = String.fromCharCode(unit);
    const lowered = capital.toLowerCase();
    if (lowered === capital) continue;
    for (const letter of lowered) cached(capitals, letter, () => []).push(capital);
  }
  return capitals;
}

/** Matches `text` in any case, and maybe more. Undefined if that has surrogates. */
export function caselessNeedleOf(text: string): CaselessNeedle | undefined {
  if (/[\ud800-\udfff]/.test(text)) return undefined;
  knownCapitals ??= capitalsByLetter();
  const letters = [...text.toLowerCase()];
  const { bytes, starts } = textVector(letters);
  const folds = new Uint8Array(bytes.length);
  const misses = new Set<string>();
  letters.forEach((letter, i) => {
    for (const capital of knownCapitals!.get(letter) ?? []) {
      const other = needleOf(capital).bytes;
      const isAlike = other.length === starts[i + 1] - starts[i] &&
        capital.toLowerCase().length === 1;
      if (isAlike) other.forEach((byte, j) => folds[starts[i] + j] |= byte ^ bytes[starts[i] + j]);
      else misses.add(capital);
    }
  });
  return {
    bytes: bytes.map((byte, i) => byte | folds[i]),
    folds,
    misses: [...misses],
    isExact: bytes.length === letters.length,
  };
}
