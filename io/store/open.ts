import fs from "node:fs";
import type { ColumnSchema } from "../../columns/schema/spec.ts";
import { expectInput, fail } from "../../internal/errors.ts";
import type { LoadOpts } from "../../table/options.ts";
import type { InputOf, RowOf } from "../../table/schema_types.ts";
import { checkSchema } from "../../table/snapshot/expected_schema.ts";
import { stateOf } from "../../table/state/access.ts";
import { Table, tableOf } from "../../table/table.ts";
import type { Row, RowInput } from "../../table/types.ts";
import { absolutePathOf } from "../file/paths.ts";
import { checkOptionNames } from "../options.ts";
import { ignoringErrors, makeFolder } from "./disk.ts";
import { Keeper } from "./keeper.ts";
import { type Lock, lockFolder } from "./lock.ts";
import { Log } from "./log.ts";
import { createStore, filesIn, hasStore, recover, type StoreFiles, tidyUp } from "./recover.ts";
import { Symbol } from "./symbols.ts";

/** The options of a store, and of its table. `maxCells` has no limit if left out. */
export interface StoreOpts extends LoadOpts {
  /** The columns of a new store. An old one must have them, with these types and cardinalities. */
  readonly schema?: ColumnSchema;
  /** A write is on disk once it has returned (`"commit"`, the default), or after `flush()`. */
  readonly durability?: "commit" | "batch";
}

/** An open store. `R` is the row that its table gives, and `Input` the row that it takes. */
export interface Store<
  R extends object = Row[string],
  Input extends object = 0 extends 1 & R ? R : RowInput<R>,
> {
  /** The table. All its commits go to the folder. */
  readonly table: Table<R, Input>;
  /** Puts the commits so far on disk. */
  flush(): Promise<void>;
  /** Folds the log into the snapshot now. That also happens by itself. */
  checkpoint(): Promise<void>;
  /** Flushes, and lets others open the folder. The table can still be read. */
  close(): Promise<void>;
  /** The same as `close`. */
  [Symbol.asyncDispose](): Promise<void>;
}

const OPTIONS: readonly (keyof StoreOpts)[] = [
  "schema",
  "durability",
  "maxCells",
  "onQuery",
  "onError",
  "expiry",
];

/** Opens the store in a folder, or makes one there, with the table typed by `opts.schema`. */
export function openStore<const Schema extends ColumnSchema>(
  folder: string | URL,
  opts: StoreOpts & { readonly schema: Schema },
): Promise<Store<RowOf<Schema>, InputOf<Schema>>>;
/** Opens the store in a folder. Without `opts.schema`, there must be one. */
export function openStore<R extends object = Row>(
  folder: string | URL,
  opts?: StoreOpts,
): Promise<Store<R>>;
export async function openStore(folder: string | URL, given: StoreOpts = {}): Promise<Store> {
  checkOptionNames(given, OPTIONS);
  const opts = { ...given };
  const { durability = "commit" } = opts;
  const isKnown = durability === "commit" || durability === "batch";
  expectInput(isKnown, 'the durability "commit" or "batch"', durability);
  const path = absolutePathOf(folder);
  if (!fs.existsSync(path)) {
    emptyTable(path, opts);
    makeFolder(path);
  }
  const files = filesIn(fs.realpathSync.native(path));
  const lock = await lockFolder(files.folder);
  try {
    if (!hasStore(files)) createStore(files, stateOf(emptyTable(path, opts)).currentFrame());
    return storeOf(files, lock, opts);
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** The table of a new store. Making it checks the options, before anything is written. */
function emptyTable(path: string, { schema, durability: _, ...tableOpts }: StoreOpts): Table {
  if (schema === undefined) {
    fail("INVALID_INPUT", `there is no store in ${path}; opts.schema would create one`);
  }
  const table = new Table(schema, tableOpts);
  table[Symbol.dispose]();
  return table;
}

function storeOf(files: StoreFiles, lock: Lock, opts: StoreOpts): Store {
  const { schema, durability, maxCells, ...tableOpts } = opts;
  const { frame, revision, contents, backlog } = recover(files, maxCells);
  const table: Table = tableOf(checkSchema(frame, schema), tableOpts, revision);
  const state = stateOf(table);
  let log: Log | undefined;
  try {
    tidyUp(files);
    log = new Log(files.log, contents);
    log.trim();
  } catch (error) {
    table[Symbol.dispose]();
    ignoringErrors(() => log?.close());
    throw error;
  }
  lock.clearStale();
  const isBatched = durability === "batch";
  const keeper = new Keeper({ state, log, snapshot: files.snapshot, backlog, isBatched });
  state.journal = keeper;
  keeper.checkpointIfDue(revision);

  let closing: Promise<void> | undefined;
  const close = () => {
    keeper.stop();
    table[Symbol.dispose]();
    return closing ??= outsideTransactions(() => keeper.close()).finally(lock.release);
  };
  return {
    table,
    flush: () => outsideTransactions(() => keeper.flush()),
    async checkpoint() {
      keeper.checkOpen();
      await outsideTransactions(() => keeper.checkpoint());
    },
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** A transaction is synchronous, so none is open by the time a promise is followed up. */
function outsideTransactions(work: () => void): Promise<void> {
  return Promise.resolve().then(work);
}
