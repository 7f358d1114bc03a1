// Apart from the formats, whose declarations need the types of Node.js.
import type { CSVWriteOpts } from "../csv/write.ts";

/** The options of `writeTable`. Each format takes only its own. */
export interface WriteOpts extends CSVWriteOpts {
  /** For `.json`: a line for each column, which is the default, or for each row. */
  readonly layout?: "columns" | "rows";
}
