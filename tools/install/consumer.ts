// What each fresh installation must compile and run.
import { deepStrictEqual, ok } from "node:assert";
import { inspect } from "node:util";
import { createTable, inRange } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { readTable, writeTable } from "@colonnade/table/file";
import { fromParquet, toParquet } from "@colonnade/table/parquet";
import { openStore } from "@colonnade/table/store";

const table = createTable({ city: { type: "str" }, people: { type: "u32" } });
table.addRows([{ city: "Oslo", people: 3 }, { city: "Lima", people: 40 }]);

const people: number = table.query().matchColumn("people", inRange(0, 10)).sum("people");
deepStrictEqual([people, table.query().explain().kernels], [3, "simd"]);
// @ts-expect-error: with real types, a wrong name does not compile
table.indexOf("town", "Oslo");
ok(inspect(table).startsWith("Table with 2 rows"));

await writeTable("table.parquet", table);
await writeTable("table.csv.gz", table, { delimiter: ";" });
await writeTable("table.jsonc", table);
const store = await openStore("store", {
  schema: { city: { type: "str" }, people: { type: "u32" } },
});
store.table.addRows(table);
await store.checkpoint();
store.table.patchRow(0, { people: 4 });
store.table.restore(table);
await store[Symbol.asyncDispose]();
const reopened = await openStore("store");
await reopened.close();
const copies = [
  reopened.table,
  await readTable("table.jsonc"),
  fromCSV(toCSV(table)),
  fromArrow(toArrow(table)),
  await fromParquet(await toParquet(table)),
  await readTable("table.parquet"),
  await readTable("table.csv.gz"),
];
for (const copy of copies) deepStrictEqual([...copy], [...table]);
deepStrictEqual([...fromCSV(Uint8Array.of(0x61, 0x0a, 0x80))], [{ a: "€" }]);
