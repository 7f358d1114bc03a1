// Reading and writing files, against DuckDB. Each race is checked once, which also warms it up.
import { deepStrictEqual } from "node:assert";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { duck, fileOf, literal, loadTable, random, rowsOf, withNulls } from "./duck.js";
import { isWanted, reportRace, scaled } from "./harness.js";
import { readTable, writeTable } from "./library.js";

const BUDGET_MS = 800;
const SAMPLED_ROWS = 200;

const WORDS = ["late", "gate", "crew,", "weather", "Zürich", '"held"', "bag", "the", "rebooked"];
const word = (n) => `[${WORDS.map(literal)}][1 + ${random(`word ${n}`, WORDS.length)}]`;
const WORDS_IN_TEXT = Array.from({ length: 8 }, (_, n) => word(n));

/** Nulls, floats of full and of short length, and texts that all differ. */
export const MIXED_ROWS = `select id,
  ${withNulls("reading", `${random("reading", 2 ** 52)} / ${2 ** 42 + 1}`)} as reading,
  ${withNulls("price", `${random("price", 100_000)} / 100`)} as price,
  ${withNulls("count", random("count", 1000))} as count,
  ${
  withNulls(
    "note",
    `array_to_string([${WORDS_IN_TEXT}][:2 + ${random("length", 7)}], ' ') || ' #' || id`,
  )
} as note
  from range(${scaled(1_000_000)}) ids(id)`;

const READS = [
  ["CSV", "csv", { must: 0.7, aim: 2 }],
  ["Parquet", "parquet", { must: 0.5, aim: 1 }],
  ["NDJSON", "ndjson", { must: 0.4, aim: 1 }],
];
const WRITES = [
  ["CSV", "csv", { must: 0.5, aim: 1 }],
  ["Parquet", "parquet", { must: 0.3, aim: 1 }],
];

/** Formats differ in their integers, and dates in JSON rows stay text. */
function comparable(value) {
  if (typeof value === "string" && /^\d{4}-\d\d-\d\d /.test(value)) return Date.parse(`${value}Z`);
  return typeof value === "bigint" || value instanceof Date ? Number(value) : value;
}

/** Compares the length and some rows with those of DuckDB's table `result`. */
async function expectResult(work, table) {
  const [[length]] = await rowsOf("select count(*)::double from result");
  const step = Math.ceil(length / SAMPLED_ROWS);
  const expected = await rowsOf(`from result where rowid % ${step} = 0 order by rowid`);
  const found = expected.map((_, i) => Object.values(table.getRow(i * step)));
  deepStrictEqual(
    [table.length, found.map((row) => row.map(comparable))],
    [length, expected.map((row) => row.map(comparable))],
    `${work}: DuckDB disagrees`,
  );
}

async function raceReading(work, path, goals) {
  await loadTable("result", path);
  await expectResult(work, await readTable(path));
  await reportRace(work, () => readTable(path), [["DuckDB", {
    setup: () => duck.run("drop table if exists result"),
    run: () => duck.run(`create table result as from ${literal(path)}`),
  }, goals]], BUDGET_MS);
}

async function raceWriting(work, source, extension, goals) {
  const table = await readTable(source);
  await loadTable("data", source);
  const folder = mkdtempSync(join(tmpdir(), "colonnade-written-"));
  const path = join(folder, `table.${extension}`);
  const toNewFile = (run) => ({ setup: () => rmSync(path, { force: true }), run });
  const ours = toNewFile(() => writeTable(path, table));
  const theirs = toNewFile(() => duck.run(`copy data to ${literal(path)}`));
  try {
    await ours.run();
    await duck.run(`create table result as from data limit 0`);
    await duck.run(`insert into result from ${literal(path)}`);
    await expectResult(work, table);
    await reportRace(work, ours, [["DuckDB", theirs, goals]], BUDGET_MS);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Races over the rows of `select`, in files that DuckDB wrote. */
export async function raceFiles(subject, select) {
  for (const [format, extension, goals] of READS) {
    const work = `read ${format}: ${subject}`;
    if (isWanted(work)) await raceReading(work, await fileOf(select, extension), goals);
  }
  for (const [format, extension, goals] of WRITES) {
    const work = `write ${format}: ${subject}`;
    if (isWanted(work)) await raceWriting(work, await fileOf(select), extension, goals);
  }
}
