/**
 * Parquet in both directions.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromParquet, toParquet } from "@colonnade/table/parquet";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.from([{ city: "Oslo", founded: 1040 }]);
 * assertEquals([...await fromParquet(await toParquet(table))], [...table]);
 * ```
 *
 * @module
 */
export type { ProgressOpts, ReadOpts } from "./options.ts";
export { fromParquet } from "./parquet/read.ts";
export type { ByteSource } from "./parquet/source.ts";
export { toParquet } from "./parquet/write.ts";
