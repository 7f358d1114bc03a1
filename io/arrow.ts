/**
 * Arrow IPC in both directions.
 *
 * @example
 * ```ts
 * import { Table } from "@colonnade/table";
 * import { fromArrow, toArrow } from "@colonnade/table/arrow";
 * import { assertEquals } from "@std/assert";
 *
 * const table = Table.from([{ city: "Oslo", founded: 1040 }]);
 * assertEquals([...fromArrow(toArrow(table))], [...table]);
 * ```
 *
 * @module
 */
export { fromArrow } from "./arrow/read.ts";
export { toArrow } from "./arrow/write.ts";
export type { ReadOpts } from "./options.ts";
