// The group-by data of duckdblabs/db-benchmark, as each contender holds it.
import polars from "nodejs-polars";
import { fileOf, loadTable, random, withNulls } from "../duck.js";
import { readTable } from "../library.js";

const TEXTS = ["id1", "id2", "id3"];

function selectOf(rows, hasNulls) {
  const many = Math.ceil(rows / 100);
  const integer = (name, count) => `(1 + ${random(name, count)})::integer`;
  const columns = Object.entries({
    id1: `printf('id%03d', ${integer("id1", 100)})`,
    id2: `printf('id%03d', ${integer("id2", 100)})`,
    id3: `printf('id%010d', ${integer("id3", many)})`,
    id4: integer("id4", 100),
    id5: integer("id5", 100),
    id6: integer("id6", many),
    v1: integer("v1", 5),
    v2: integer("v2", 15),
    v3: `${random("v3", 1e8)} / 1e6`,
  }).map(([name, value]) => `${hasNulls ? withNulls(name, value) : value} as ${name}`);
  return `select ${columns} from range(${rows}) ids(id)`;
}

/** Our `table` and Polars' `frame`. DuckDB's table is `data`. Both peers get dictionaries for text. */
export async function load(rows, hasNulls) {
  const path = await fileOf(selectOf(rows, hasNulls));
  await loadTable("data", path, Object.fromEntries(TEXTS.map((name) => [`${name}_enum`, [name]])));
  const categories = TEXTS.map((name) => polars.col(name).cast(polars.Categorical));
  return {
    table: await readTable(path),
    frame: polars.readParquet(path).withColumns(...categories).rechunk(),
  };
}
