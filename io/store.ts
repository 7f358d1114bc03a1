/**
 * A table in a folder, whose commits survive a crash.
 *
 * @example
 * ```ts
 * import { openStore } from "@colonnade/table/store";
 * import { assertEquals } from "@std/assert";
 *
 * const folder = await Deno.makeTempDir();
 * const store = await openStore(folder, { schema: { city: { type: "str" } } });
 * store.table.addRow({ city: "Oslo" });
 * await store.close();
 *
 * const again = await openStore(folder);
 * assertEquals([...again.table], [{ city: "Oslo" }]);
 * await again.close();
 * await Deno.remove(folder, { recursive: true });
 * ```
 *
 * @module
 */
export { openStore, type Store, type StoreOpts } from "./store/open.ts";
