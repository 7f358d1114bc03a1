import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { withDuckDB } from "../../duckdb.js";
import { same } from "../../support.js";

describe("date expressions against DuckDB", () => {
  it("give the same parts and starts from 1874 to 2064", () =>
    withDuckDB(async (sql) => {
      const parts = ["year", "month", "day", "hour", "minute", "weekday"];
      const units = ["second", "minute", "hour", "day", "week", "month", "quarter", "year"];
      const columns = [
        ...parts.map((part) => `${part.replace("weekday", "isodow")}(t)::int`),
        ...units.map((unit) => `date_trunc('${unit}', t)::timestamp`),
      ];
      const expected = await sql(
        `select t, ${columns} from (select i, epoch_ms(nullif(i, 7) * 3000000007) t
         from range(-1000, 1000) r(i)) order by i`,
      );
      const table = new Table({ t: { type: "date", cardinality: [0, 1] } });
      table.addRows(expected.map(([t]) => ({ t })));
      const query = table.query().derive(({ t }) =>
        Object.fromEntries([
          ...parts.map((part) => [part, t[part]()]),
          ...units.map((unit) => [`${unit} start`, t.trunc(unit)]),
        ])
      );
      same([...query.toTable()].map(Object.values), expected);
    }));
});
