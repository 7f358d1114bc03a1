import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_KEY, OPTIONAL, Table } from "@colonnade/table";
import { stateOf } from "../../table/state/access.ts";
import { withDuckDB } from "../duckdb.js";
import { range, refused, same, seeded, tuned } from "../support.js";

const people = () =>
  Table.from([{ id: 1, name: "a" }, { id: 2, name: "b" }, { id: null, name: "c" }]);
const pets = () =>
  Table.from([
    { owner: 2n, name: "x" },
    { owner: 9n, name: "y" },
    { owner: 2n, name: "z" },
    { owner: null, name: "w" },
  ]);
const valuesOf = (table) => [...table].map(Object.values);

describe("join", () => {
  it("gives left rows, their matches in order, and then the unmatched right rows", () => {
    const joined = people().query().join(pets(), { on: { id: "owner" }, how: "full" });
    same(Object.keys(joined.schema), ["id", "name", "name_right"]);
    same(valuesOf(joined), [
      [1, "a", null],
      [2, "b", "x"],
      [2, "b", "z"],
      [null, "c", null],
      [9, null, "y"],
      [null, null, "w"],
    ]);
  });

  it("matches numbers by their true value", () => {
    const big = Table.from([2n ** 53n, 2n ** 53n + 1n, 3n].map((k) => ({ k })));
    const doubles = Table.from([2 ** 53, 3.5, 3].map((k) => ({ k })));
    same(valuesOf(big.query().join(doubles, { on: "k" })), [[2n ** 53n], [3n]]);
    same(valuesOf(doubles.query().join(big, { on: "k" })), [[2 ** 53], [3]]);
    const bytes = Table.from([{ k: 3 }], { k: { type: "u8", flags: FLAG_KEY } });
    const all = bytes.query().join(doubles, { on: "k", how: "full" });
    all.addRows([{ k: 3 }, { k: -0.5 }]);
    same(valuesOf(Table.fromBytes(all.toBytes())).flat(), [3, 2 ** 53, 3.5, 3, -0.5]);
  });

  it("shares the left segments where every row stays once", () => {
    const left = Table.from(range(40_000, (i) => ({ k: i % 7, v: i }))).slice(5);
    const right = Table.from(range(5, (k) => ({ k, w: -k - 1 })));
    const joined = left.query().join(right, { on: "k", how: "left" });
    const segmentsOf = (table) => stateOf(table).currentFrame().slabs.map((s) => s.segments[1]);
    same(segmentsOf(joined).map((segment, i) => segment === segmentsOf(left)[i]), [
      true,
      true,
      true,
    ]);
    same([...joined.columns.w], [...left.columns.k].map((k) => k < 5 ? -k - 1 : null));
  });

  it("keeps rows together when both sides have many slabs", () =>
    tuned({ slabRows: 7 }, () => {
      const left = Table.from(range(200, (i) => ({ k: i * 7 % 200, v: i }))).slice(3);
      const right = Table.from(range(150, (k) => ({ k, w: -k - 1 })));
      const all = [...left].map(({ k, v }) => [k, v, k < 150 ? -k - 1 : null]);
      same(valuesOf(left.query().join(right, { on: "k", how: "left" })), all);
      same(valuesOf(left.query().join(right, { on: "k" })), all.filter(([k]) => k < 150));
    }));

  it("refuses bad input, and a runaway result", () => {
    const join = (opts, other = pets()) => () => people().query().join(other, opts);
    refused(join({ on: { name: "owner" } }), "INVALID_QUERY", "join", "name", "owner");
    refused(join({ on: "name", how: "outer" }), "INVALID_QUERY", "anti");
    refused(join({ on: [] }), "INVALID_QUERY", "on");
    refused(join({ on: "name", sufix: "" }), "INVALID_QUERY", "sufix");
    refused(join({ on: { id: "owner" }, suffix: "" }), "INVALID_QUERY", "suffix");
    refused(join({ on: "name" }, []), "INVALID_QUERY", "Table");
    refused(join({ on: "id" }), "UNKNOWN_COLUMN", "id");
    refused(join({ on: { id: "owner" }, maxCells: 5 }), "LIMIT_EXCEEDED", "maxCells");
    const alike = Table.from(range(100_000, () => ({ k: 1 })));
    refused(() => alike.query().join(alike, { on: "k" }), "LIMIT_EXCEEDED", "maxCells");
    const points = Table.from([{ id: 1, at: new Float32Array(2) }]);
    refused(join({ on: "id", how: "left" }, points), "INVALID_QUERY", "at", "null");
  });

  it("agrees with DuckDB on nulls, NaN, repeated keys and empty sides", () =>
    withDuckDB(async (sql) => {
      const below = seeded(4);
      const sideOf = async (name, length, flags) => {
        const rows = range(length, (i) => ({
          x: below(15) === 0 ? [null, NaN][below(2)] : below(40) / 2,
          t: below(15) === 0 ? null : `t${below(9)}`,
          [name]: i,
        }));
        const table = new Table({
          x: { type: "f64", cardinality: OPTIONAL },
          t: { type: "str", cardinality: OPTIONAL, flags },
          [name]: { type: "u32" },
        });
        table.addRows(rows);
        await sql(`create or replace table ${name} (x double, t text, ${name} integer)`);
        const quoted = (value) => value === null ? "null" : `'${value}'`;
        const tuples = rows.map((row) => `(${Object.values(row).map(quoted)})`);
        if (length > 0) await sql(`insert into ${name} values ${tuples}`);
        return table;
      };
      for (const [a, b, flags] of [[500, 300, 0], [300, 500, FLAG_DICT], [0, 9, 0], [9, 0, 0]]) {
        const left = await sideOf("a", a, flags);
        const right = await sideOf("b", b, flags ^ FLAG_DICT);
        for (const how of ["inner", "left", "right", "full", "semi", "anti"]) {
          const ids = ["semi", "anti"].includes(how) ? "a" : "a, b";
          same(
            valuesOf(left.query().join(right, { on: ["x", "t"], how })),
            await sql(`select x, t, ${ids} from a ${how} join b using (x, t) order by ${ids}`),
          );
        }
      }
    }));
});
