// The data of duckdblabs/db-benchmark, and some sales, as each contender holds them.
import process from "node:process";
import * as arquero from "arquero";
import polars from "nodejs-polars";
import { duck, fileOf, loadTable, random, withNulls } from "../duck.js";
import { readTable } from "../library.js";

const HAS_PEERS = !process.env.BENCH_DUCKDB_ONLY;

const integer = (seed, count) => `(1 + ${random(seed, count)})::integer`;
const float = (seed) => `${random(seed, 1e8)} / 1e6`;

function selectOf(columns, rows, hasNulls) {
  const values = Object.entries(columns)
    .map(([name, value]) => `${hasNulls ? withNulls(name, value) : value} as ${name}`);
  return `select ${values} from range(${rows}) ids(id)`;
}

/** Our `table`, and Polars' `frame` and Arquero's `columns` where they take part. */
async function read(path, texts, { hasArquero }) {
  const table = await readTable(path);
  if (!HAS_PEERS) return { table };
  const categories = texts.map((name) => polars.col(name).cast(polars.Categorical));
  return {
    table,
    frame: polars.readParquet(path).withColumns(...categories).rechunk(),
    columns: hasArquero ? arquero.table(table.query().toColumns()) : undefined,
  };
}

/** DuckDB's table is `data`. It and Polars get dictionaries for the `texts`. */
async function load(columns, texts, variant) {
  const path = await fileOf(selectOf(columns, variant.rows, variant.hasNulls));
  await loadTable("data", path, Object.fromEntries(texts.map((name) => [`${name}_enum`, [name]])));
  return read(path, texts, variant);
}

export function loadGroups(variant) {
  const many = Math.ceil(variant.rows / 100);
  const columns = {
    id1: `printf('id%03d', ${integer("id1", 100)})`,
    id2: `printf('id%03d', ${integer("id2", 100)})`,
    id3: `printf('id%010d', ${integer("id3", many)})`,
    id4: integer("id4", 100),
    id5: integer("id5", 100),
    id6: integer("id6", many),
    v1: integer("v1", 5),
    v2: integer("v2", 15),
    v3: float("v3"),
  };
  return load(columns, ["id1", "id2", "id3"], variant);
}

export function loadSales(variant) {
  const columns = {
    date: `timestamp '2020-01-01' + to_seconds(${random("date", 5 * 365 * 86_400)})`,
    price: `${random("price", 100_000)} / 100`,
    cost: `${random("cost", 100_000)} / 100`,
    quantity: integer("quantity", 20),
  };
  return load(columns, [], variant);
}

/** The numbers below a table's length, in a random order. */
const shuffled = (seed) => `(row_number() over (order by ${random(seed, 2 ** 52)}, id) - 1)`;

/** Right tables have the keys from 1 up, but for multiples of ten. This is the one at `index`. */
const rightKey = (index) => `(1 + ${index} * 10 // 9)::integer`;

/** One of `count` right keys in nine rows of ten, and else a key that they lack. */
const leftKey = (seed, count) =>
  `if(${random(`${seed} misses`, 10)} = 0,
    10 * ${integer(seed, Math.ceil(count / 9))}, ${rightKey(random(seed, count))})`;

/** Up to three integer keys from `id1` on, the same as text from `id4` on, and a float. */
function keyedColumns(keys, valueName) {
  return Object.fromEntries([
    ...keys.map((key, k) => [`id${k + 1}`, key]),
    ...keys.map((key, k) => [`id${k + 4}`, `'id' || ${key}`]),
    [valueName, float(valueName)],
  ]);
}

/** The left table, `data`, and the right tables `small`, `medium` and `big`. */
export async function loadJoins(variant) {
  const { rows, hasNulls } = variant;
  const [few, some] = [Math.ceil(rows / 1e6), Math.ceil(rows / 1e3)];
  const [id1, id2] = [leftKey("id1", few), leftKey("id2", some)];
  const id3 = `(1 + ${shuffled("left")})::integer`;
  const unique = rightKey(shuffled("right"));
  const selects = {
    data: selectOf(keyedColumns([id1, id2, id3], "v1"), rows, hasNulls),
    small: selectOf(keyedColumns([unique], "v2"), few),
    medium: selectOf(keyedColumns([id1, unique], "v2"), some),
    big: selectOf(keyedColumns([id1, id2, unique], "v2"), rows),
  };
  const textsOf = (name) => name === "small" ? ["id4"] : ["id4", "id5"];
  const loaded = {};
  for (const [name, select] of Object.entries(selects)) {
    const path = await fileOf(`${select} order by id`);
    await loadTable(name, path);
    loaded[name] = await read(path, textsOf(name), variant);
  }
  // DuckDB joins enums by their codes only if both sides have the same type.
  for (const text of ["id4", "id5"]) {
    const names = Object.keys(selects).filter((name) => textsOf(name).includes(text));
    const values = names.map((name) => `select ${text} from ${name} where ${text} is not null`);
    await duck.run(`create or replace type ${text}_enum as enum (${values.join(" union ")})`);
    for (const name of names) await duck.run(`alter table ${name} alter ${text} type ${text}_enum`);
  }
  return loaded;
}
