// What each fresh installation must compile and run.
import { deepStrictEqual, ok } from "node:assert";
import { inspect } from "node:util";
import { createTable, inRange } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { readTable, writeTable } from "@colonnade/table/file";
import { fromParquet, toParquet } from "@colonnade/table/parquet";

const table = createTable({ city: { type: "str" }, people: { type: "u32" } });
table.addRows([{ city: "Oslo", people: 3 }, { city: "Lima", people: 40 }]);

const people: number = table.query().matchColumn("people", inRange(0, 10)).sum("people");
deepStrictEqual([people, table.query().explain().kernels], [3, "simd"]);
// @ts-expect-error: with real types, a wrong name does not compile
table.indexOf("town", "Oslo");
ok(inspect(table).startsWith("Table with 2 rows"));

await writeTable("table.parquet", table);
await writeTable("table.csv.gz", table, { delimiter: ";" });
const copies = [
  fromCSV(toCSV(table)),
  fromArrow(toArrow(table)),
  await fromParquet(await toParquet(table)),
  await readTable("table.parquet"),
  await readTable("table.csv.gz"),
];
for (const copy of copies) deepStrictEqual([...copy], [...table]);
deepStrictEqual([...fromCSV(Uint8Array.of(0x61, 0x0a, 0x80))], [{ a: "€" }]);
