// The types of fixtures and stores. Checked, never run.
import { FLAG_KEY, OPTIONAL, Table } from "@colonnade/table";
import { openStore } from "@colonnade/table/store";
import snapshot from "./fixtures/format-2.json" with { type: "json" };
import { rowOf, table as other, typeOf } from "./type_of.ts";

const schema = {
  key: { type: "u32", flags: FLAG_KEY },
  date: { type: "date" },
  str: { type: "str", cardinality: OPTIONAL },
} as const;
type Expected = { key: number; date: Date; str: string | null };

const table = Table.load(snapshot, { schema });
typeOf(rowOf(table)).is<Expected>();
typeOf(rowOf(Table.fromBytes(table.toBytes(), { schema }))).is<Expected>();
typeOf(rowOf(Table.load<{ n: number }>(snapshot, { maxCells: 9 }))).is<{ n: number }>();

typeOf(table.upsertRows("key", [{ key: 1, date: new Date() }]).added).is<number>();
table.upsertRows("key", [{ key: 1, str: "" }], { merge: true });
// @ts-expect-error: without merge, a row must be whole
table.upsertRows("key", [{ key: 1, str: "" }]);

table.restore(table.copy());
// @ts-expect-error: its rows would no longer be of this type
table.restore(other);
typeOf(table.equals(other)).is<boolean>();

await using store = await openStore("folder", { schema, durability: "batch" });
typeOf(rowOf(store.table)).is<Expected>();
// @ts-expect-error: the date is missing
store.table.addRow({ key: 1 });
