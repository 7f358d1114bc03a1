import { AssertionError, deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Table, TableError } from "@colonnade/table";
import { tuning } from "../internal/limits.ts";
import { image } from "./model/values.js";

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
  return checkRefusal(thrownBy(work), code, parts);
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

/** A table with the one column `v`. */
export function tableOf(spec, values) {
  const table = new Table({ v: spec });
  table.addRows(values.map((v) => ({ v })));
  return table;
}

export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new AssertionError({ message: `expected ${work} to throw` });
}

/** Whether a damaged snapshot loads. If it does, the table must be one that could have been written. */
export function loadsOrRefuses(load) {
  let table;
  try {
    table = load();
  } catch (error) {
    if (error instanceof TableError) return false;
    throw error;
  }
  const rebuilt = new Table(table.schema);
  rebuilt.addRows(table);
  same(image([...Table.fromBytes(table.toBytes())]), image([...rebuilt]));
  return true;
}

/** Runs `work` with a function that gives paths in a fresh folder. */
export async function inTemporaryFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "colonnade-"));
  try {
    return await work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
