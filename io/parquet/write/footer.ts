// The writer library may bring another version of hyparquet than ours, so its types come from it.
import type { ParquetWriter } from "hyparquet-writer";

export type RowGroup = ParquetWriter["row_groups"][number];
export type ColumnChunk = RowGroup["columns"][number];

type Description = NonNullable<ColumnChunk["meta_data"]>;

export type ParquetType = Description["type"];
export type PageEncoding = Description["encodings"][number];
export type Statistics = NonNullable<Description["statistics"]>;
