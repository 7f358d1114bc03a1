import { AssertionError, deepStrictEqual } from "node:assert";
import { TableError } from "@colonnade/table";
import { tuning } from "../internal/limits.ts";

/** Deep equality that tells -0 from 0, and one kind of array from another. */
export const same = deepStrictEqual;

function checkRefusal(error, code, parts) {
  if (!(error instanceof TableError)) throw error;
  same(error.code, code, `${error.code}: ${error.message}`);
  for (const part of parts) {
    if (!error.message.includes(part)) same(error.message, `… ${part} …`);
  }
  return error;
}

/** Expects a TableError with this code, whose message has all the parts. Returns it. */
export function refused(work, code, ...parts) {
  try {
    work();
  } catch (error) {
    return checkRefusal(error, code, parts);
  }
  throw new AssertionError({ message: `expected ${code} from ${work}` });
}

export async function rejected(promise, code, ...parts) {
  try {
    await promise;
  } catch (error) {
    return checkRefusal(error, code, parts);
  }
  throw new AssertionError({ message: `expected ${code}` });
}

/** Runs `work` with other settings. */
export function tuned(settings, work) {
  const before = { ...tuning };
  Object.assign(tuning, settings);
  try {
    return work();
  } finally {
    Object.assign(tuning, before);
  }
}

export const ids = (query) => [...query.rowIDs()];

export const range = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

/** A seeded source of whole numbers below `n`. */
export function seeded(seed) {
  let state = Math.imul(seed, 2654435761) | 1;
  return (n) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor((state >>> 0) / 2 ** 32 * n);
  };
}

export const fixture = (name) => new URL(`./fixtures/${name}`, import.meta.url);

export const dataset = (name) =>
  new URL(`../node_modules/vega-datasets/data/${name}`, import.meta.url);
