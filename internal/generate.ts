import { tuning } from "./limits.ts";

const MAX_CACHED = 512;
const cache = new Map<string, unknown>();
let isForbidden = false;

/**
 * The value of the JavaScript `expression`, or undefined where the host forbids generated code.
 * Users' text may enter it only through `JSON.stringify`. Equal keys share one value.
 */
export function generate<T>(expression: string, key = expression): T | undefined {
  if (isForbidden || !tuning.generateCode) return undefined;
  if (!cache.has(key)) {
    if (cache.size === MAX_CACHED) cache.clear();
    try {
      cache.set(key, new Function(`"use strict"; return ${expression}`)());
    } catch {
      isForbidden = true;
    }
  }
  return cache.get(key) as T | undefined;
}
