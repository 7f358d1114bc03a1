// The library under test: this checkout, or the one that BENCH_LIBRARY names.
import { join, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const root = resolve(process.env.BENCH_LIBRARY ?? join(import.meta.dirname, ".."));
const load = (path) => import(pathToFileURL(join(root, path)).href);

export const {
  FLAG_BITMAP,
  FLAG_DICT,
  FLAG_KEY,
  FLAG_RLE,
  FLAG_SORTED,
  increment,
  inRange,
  OPTIONAL,
  Table,
} = await load("mod.ts");
export const { fromArrow, toArrow } = await load("io/arrow.ts");
export const { fromCSV } = await load("io/csv.ts");
export const loadStore = () => load("io/store.ts");
export const { readTable, writeTable } = await load("io/file.ts");
