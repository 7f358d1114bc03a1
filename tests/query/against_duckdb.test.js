import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { readTable } from "@colonnade/table/file";
import { withDuckDB } from "../duckdb.js";
import { dataset, same } from "../support.js";

/** In each, a text column and two numeric ones, all with nulls. */
const DATA = {
  "movies.json": {
    text: "Major Genre",
    second: "MPAA Rating",
    a: "IMDB Rating",
    b: "US DVD Sales",
    word: "Drama",
    cut: 6.5,
  },
  "penguins.json": {
    text: "Sex",
    second: "Island",
    a: "Beak Length (mm)",
    b: "Body Mass (g)",
    word: "MALE",
    cut: 44,
  },
};

/** Sums of floats differ in their last digits with the order of adding. */
const rounded = (rows) =>
  rows.map((row) =>
    row.map((value) =>
      ["number", "bigint"].includes(typeof value) ? Number(Number(value).toPrecision(11)) : value
    )
  );

describe("DuckDB gives the same answers", () => {
  for (const [file, { text, second, a, b, word, cut }] of Object.entries(DATA)) {
    it(`on ${file}`, () =>
      withDuckDB(async (sql) => {
        const table = await readTable(dataset(file));
        await sql(
          `create table t as select row_number() over () - 1 as i, "${text}" as text, "${second}" as second, "${a}" as a, "${b}" as b
          from read_json('${fileURLToPath(dataset(file))}', sample_size = -1)`,
        );
        const operations = ["sum", "avg", "min", "max"];
        for (const isIndexed of [false, true]) {
          for (const name of isIndexed ? [text, a, b] : []) {
            table.createIndex(name, name === text ? "bitmap" : "sorted");
          }
          for (
            const [filter, condition] of [
              [{ [a]: { gte: cut } }, `a >= ${cut}`],
              [
                { [a]: { gt: cut / 2, lte: cut }, [text]: word },
                `a > ${cut / 2} and a <= ${cut} and text = '${word}'`,
              ],
              [{ [text]: { ne: word } }, `text is distinct from '${word}'`],
              [
                { [text]: { in: [word, null] }, [b]: { ne: null } },
                `(text = '${word}' or text is null) and b is not null`,
              ],
              [{ [text]: { startsWith: word[0] } }, `starts_with(text, '${word[0]}')`],
              [{ [b]: null }, "b is null"],
            ]
          ) {
            const query = () => table.query().where(filter);
            const agree = async (rows, select, rest = "") => {
              same(rows.length > 0, true);
              same(
                rounded(rows),
                rounded(await sql(`select ${select} from t where ${condition} ${rest}`)),
              );
            };
            const measures = "coalesce(sum(b), 0), avg(b), min(b), max(b)";
            await agree([[
              query().count(),
              ...operations.map((operation) => query()[operation](b)),
            ]], `count(*), ${measures}`);
            await agree(
              [...query().countBy(text)],
              "text, count(*)",
              "group by text order by min(i)",
            );
            await agree(
              [...query().sortBy([a, false], text).limit(25).rowIDs()].map((i) => [i]),
              "i",
              "order by a desc nulls last, text nulls first, i limit 25",
            );
            const groups = query().groupBy(text, second).aggregate({
              ...Object.fromEntries(operations.map((operation) => [operation, [operation, b]])),
              distinct: ["countDistinct", a],
            });
            await agree(
              [...groups].map(Object.values),
              `text, second, ${measures}, count(distinct a)`,
              "group by text, second order by min(i)",
            );
          }
        }
      }));
  }
});
