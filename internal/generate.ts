import { cached } from "./cached.ts";
import { tuning } from "./limits.ts";

const MAX_CACHED = 512;
const cache = new Map<string, unknown>();
let isForbidden = false;
let compiled = 0;

function compile(expression: string): unknown {
  // Engines share what they learn between equal sources, which a copy is made to avoid.
  return new Function(`"use strict"; return ${expression}; // ${compiled++}`)();
}

/**
 * The value of the JavaScript `expression`, or undefined where the host forbids generated code.
 * Users' text may enter it only through `JSON.stringify`. Equal keys share one value.
 */
export function generate<T>(expression: string, key = expression): T | undefined {
  if (isForbidden || !tuning.generateCode) return undefined;
  if (cache.size === MAX_CACHED) cache.clear();
  try {
    return cached(cache, key, () => compile(expression)) as T;
  } catch {
    isForbidden = true;
    return undefined;
  }
}
