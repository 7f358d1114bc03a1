import { it } from "node:test";
import { fileURLToPath } from "node:url";
import { readTable } from "@colonnade/table/file";
import { withDuckDB } from "../duckdb.js";
import { dataset, same } from "../support.js";

const CONDITIONS = {
  "a * 10 > b": (c) => c.a.mul(10).gt(c.b),
  "not (a > 6 or b <= 50)": (c) => c.a.gt(6).or(c.b.lte(50)).not(),
  "not (genre <> 'Drama' and b > a)": (c) => c.genre.ne("Drama").and(c.b.gt(c.a)).not(),
  "coalesce(b, a) < 8": (c) => c.b.orElse(c.a).lt(8),
  "(case when a > 7 then b else a end) is null": (c) => c.a.gt(7).ifElse(c.b, c.a).isNull(),
  "lower(genre) in ('drama', 'action')": (c) => c.genre.lower().in(["drama", "action"]),
  "a > 100": (c) => c.a.gt(100),
};

it("DuckDB gives the same answers to expressions", () =>
  withDuckDB(async (sql) => {
    const file = dataset("movies.json");
    const movies = (await readTable(file)).query().derive((c) => ({
      a: c["IMDB Rating"],
      b: c["Rotten Tomatoes Rating"],
      genre: c["Major Genre"],
    }));
    await sql(
      `create table t as select "IMDB Rating" a, "Rotten Tomatoes Rating" b, "Major Genre" genre
      from read_json('${fileURLToPath(file)}', sample_size = -1)`,
    );
    for (const [condition, build] of Object.entries(CONDITIONS)) {
      const [found] = await sql(
        `select count(*) filter (${condition}), count(*) filter ((${condition}) is null) from t`,
      );
      const nulls = movies.clone().derive((c) => ({ x: build(c) })).where({ x: null });
      same([movies.clone().where(build).count(), nulls.count()], found.map(Number), condition);
    }
  }));
