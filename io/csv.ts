/**
 * CSV in both directions.
 *
 * @example
 * ```ts
 * import { fromCSV, toCSV } from "@colonnade/table/csv";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toCSV(fromCSV("zip;price\r\n00501;1,5\r\n")), "zip,price\n00501,1.5\n");
 * ```
 *
 * @module
 */
export type { CSVReadOpts } from "./csv/options.ts";
export { type CSVWriteOpts, streamCSV, toCSV } from "./csv/write.ts";
export { fromCSV, readCSV } from "./csv/read.ts";
export type { ByteSource } from "./source.ts";
export type { ProgressOpts, ReadOpts, ReadWarning } from "./options.ts";
