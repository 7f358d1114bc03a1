// DuckDB: it makes the data, says what the right answers are, and is the peer to beat.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { DuckDBInstance } from "@duckdb/node-api";

const CACHE = join(tmpdir(), "colonnade-bench");

/** In memory, on all cores. */
export const duck = await (await DuckDBInstance.create(":memory:")).connect();

export const rowsOf = async (sql) => (await duck.runAndReadAll(sql)).getRowsJS();

/** A JavaScript value in SQL. */
export function literal(value) {
  if (value instanceof Date) return `timestamp '${value.toISOString().slice(0, -1)}'`;
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  return typeof value === "number" && !Number.isInteger(value) ? `'${value}'::double` : `${value}`;
}

const digestOf = (text) => createHash("sha256").update(text).digest();

/** SQL for a whole number below `count`, which depends only on `seed` and the number `of`. */
export const random = (seed, count, of = "id") =>
  `(hash(xor(hash(${of}), ${digestOf(seed).readBigUInt64LE()}::ubigint)) % ${count})::bigint`;

/** SQL for `value`, with null in one row of twenty. */
export const withNulls = (seed, value) => `if(${random(`${seed} nulls`, 20)} = 0, null, ${value})`;

/** The path of a file with the rows of `select`, which is kept for later runs. */
export async function fileOf(select, format = "parquet") {
  const path = join(CACHE, `${digestOf(select).toString("hex", 0, 12)}.${format}`);
  if (!existsSync(path)) {
    const partial = `${path}.${process.pid}`;
    mkdirSync(CACHE, { recursive: true });
    const writer = format === "ndjson" ? "json" : format;
    await duck.run(`copy (${select}) to ${literal(partial)} (format ${writer})`);
    renameSync(partial, path);
  }
  return path;
}

/** Reads a file into the table `name`. `enums` maps an enum type's name to the columns that have it. */
export async function loadTable(name, path, enums = {}) {
  const file = literal(path);
  const casts = [];
  await duck.run(`drop table if exists result; drop table if exists ${name}`);
  for (const [type, columns] of Object.entries(enums)) {
    await duck.run(`create or replace type ${type} as enum (
      select distinct value from (select unnest([${columns}]) as value from ${file})
      where value is not null order by value)`);
    casts.push(...columns.map((column) => `${column}::${type} as ${column}`));
  }
  const replace = casts.length > 0 ? `replace (${casts})` : "";
  await duck.run(`create table ${name} as select * ${replace} from ${file}`);
}

/** Up to this many rows, making a table would be much of DuckDB's time, so it just returns them. */
const FEW_ROWS = 2048;

/** A contender that runs `sqlOf(i)`, prepared off the clock, for a result of about `length` rows. */
export function duckContender(sqlOf, length) {
  const into = length > FEW_ROWS ? "create table result as" : "";
  let statement;
  return {
    async setup(i) {
      statement?.destroySync();
      await duck.run("drop table if exists result");
      statement = await duck.prepare(`${into} ${sqlOf(i)}`);
    },
    run: () => statement.run(),
  };
}
