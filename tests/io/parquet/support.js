import { readFileSync } from "node:fs";
import { withDuckDB } from "../../duckdb.js";
import { inTemporaryFolder } from "../../support.js";

/** Runs `work` with a function that gives the file that DuckDB writes, and its reading of it. */
export function withDuckFiles(work) {
  return inTemporaryFolder((pathOf) =>
    withDuckDB((sql) => {
      let files = 0;
      return work(async (select, options = "compression snappy") => {
        const path = pathOf(`${files++}.parquet`);
        await sql(`copy (${select}) to '${path}' (${options})`);
        return { bytes: new Uint8Array(readFileSync(path)), rows: await sql(`from '${path}'`) };
      });
    })
  );
}

export const cellsOf = (table) => [...table].map(Object.values);

/** A column of each flat type with and without nulls, whose values depend on `seed`. */
export function mixedSelect(seed, rows) {
  const h = (salt) => `hash(i * 31 + ${seed * 1000 + salt})`;
  const columns = [
    `(${h(1)} % 4294967296)::uinteger`,
    `((${h(2)} % 4294967296)::bigint - 2147483648)::integer`,
    h(3),
    `(${h(4)}::hugeint - 9223372036854775808)::bigint`,
    `(i * 3 - ${h(5)} % ${2 ** (seed * 7 % 50)})::bigint`,
    `((${h(6)} % 7)::integer - 3)::tinyint`,
    `${h(7)} / 7e9`,
    `(${h(8)} % 99999 / 7)::float`,
    `${h(9)} % 3 = 0`,
    `md5(${h(10)}::text)[:(${h(11)} % 30)::integer] || ['', 'é', '😀', '한'][i % 4 + 1]`,
    `['a', '', 'ü😀'][(${h(12)} % 3)::integer + 1]`,
    `date '1960-01-01' + (${h(13)} % 40000)::integer`,
    `make_timestamp(((${h(14)} % 4000000000000)::bigint - 2000000000000) * 1000)`,
  ];
  const both = columns.flatMap((column, i) => [
    `${column} as full${i}`,
    `if(${h(20 + i)} % ${2 + i} = 0 or i // 50 % 7 = 3, null, ${column}) as holed${i}`,
  ]);
  return `select ${both} from range(${rows}) t(i)`;
}
