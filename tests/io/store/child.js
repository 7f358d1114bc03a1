// Writes to a store until it is killed, and prints each revision that is acknowledged.
import fs from "node:fs";
import process from "node:process";
import { openStore } from "@colonnade/table/store";
import { SCHEMA, writeNext } from "./script.js";

const [folder, durability] = process.argv.slice(2);
const store = await openStore(folder, { schema: SCHEMA, durability });
for (;;) {
  writeNext(store.table);
  const { revision } = store.table;
  if (revision % 7 === 0) await store.checkpoint();
  if (durability === "batch" && revision % 3 > 0) continue;
  await store.flush();
  fs.writeSync(1, `${revision}\n`);
}
