// What must compile with only the types of ES2022 and the DOM, and with our declarations checked.
import { createTable, type Table } from "@colonnade/table";
import { fromArrow, toArrow } from "@colonnade/table/arrow";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { fromParquet, toParquet } from "@colonnade/table/parquet";

export type { readTable, writeTable } from "@colonnade/table/file";
export type { openStore } from "@colonnade/table/store";

const table = createTable({ city: { type: "str" }, people: { type: "u32" } });

export const people: number = table.query().where({ city: "Oslo" }).sum("people");
// @ts-expect-error: with real types, a wrong name does not compile
table.indexOf("town", "Oslo");

export const copies: Table[] = [
  fromCSV(toCSV(table)),
  fromArrow(toArrow(table)),
  await fromParquet(await toParquet(table)),
];
