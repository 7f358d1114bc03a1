/**
 * Tables in files, in the format that the extension names.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { readTable, writeTable } from "@colonnade/table/file";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile({ suffix: ".cols" });
 * await writeTable(path, Table.from([{ city: "Oslo" }]));
 * assertEquals([...await readTable(path)], [{ city: "Oslo" }]);
 * await Deno.remove(path);
 * ```
 *
 * @module
 */
export type { CSVReadOpts } from "./csv/options.ts";
export type { CSVWriteOpts } from "./csv/write.ts";
export { readTable, writeTable } from "./file/files.ts";
export type { WriteOpts } from "./file/options.ts";
export type { ProgressOpts, ReadOpts, ReadWarning } from "./options.ts";
