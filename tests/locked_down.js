// Run by `deno task test:locked`, with no permission, no generated code and no WebAssembly.
import { assertEquals, assertThrows } from "@std/assert";
import { increment, Table } from "@colonnade/table";
import { fromParquet, toParquet } from "@colonnade/table/parquet";

assertThrows(() => new Function(""), EvalError);

const table = Table.from(Array.from({ length: 5000 }, (_, n) => ({ n, kind: "ab"[n % 2] })));
assertEquals(table.query().explain().kernels, "plain");
table.query().where({ kind: "a" }).update({ n: increment(1) });
for (const copy of [Table.load(JSON.stringify(table)), Table.fromBytes(table.toBytes())]) {
  assertEquals(copy.query().matchColumn("n", (n) => n < 4).sum("n"), 8);
  assertEquals(copy.query().sortBy(["n", false]).first(), { n: 4999, kind: "a", __row: 4998 });
}
assertEquals([...await fromParquet(await toParquet(table))], [...table]);
console.log("The core and Parquet run with no permission, no generated code and no WebAssembly.");
