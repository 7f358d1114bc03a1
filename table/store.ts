import type { Frame } from "../columns/frame.ts";
import type { Header } from "../columns/header.ts";
import { RowBuffer } from "../columns/ingest/rows.ts";
import { Keys } from "../columns/keys.ts";
import { fail } from "../internal/errors.ts";
import type { Cell } from "../internal/scalars.ts";
import type { NamedFilter } from "../query/named_filter.ts";
import type { Source } from "../query/source.ts";
import type { Change } from "./commit.ts";
import { Feed } from "./feed.ts";
import type { TableOpts } from "./options.ts";
import { sweepDictionaries } from "./writes/dictionaries.ts";
import type { Edit } from "./writes/edit.ts";

const NO_FILTERS: ReadonlyMap<string, NamedFilter> = new Map();

/**
 * The changing state of one table. A write makes a new frame beside the old, so undoing it means
 * keeping the old frame and taking back what the dictionaries gained.
 */
export class Store implements Source {
  readonly opts: TableOpts;
  readonly keys = new Keys();
  readonly feed = new Feed();
  revision = 0;
  /** Replaced, never changed. */
  filters = NO_FILTERS;
  #frame: Frame;
  /** Rows from `addRow` that are not in the frame yet. */
  #buffer: RowBuffer | undefined;
  #locks = 0;
  #depth = 0;
  // Of the open commit:
  #hasChanged = false;
  #hasDropped = false;
  #changes: Change[] | undefined;

  constructor(frame: Frame, opts: TableOpts) {
    this.#frame = frame;
    this.opts = opts;
  }

  get onQuery(): Source["onQuery"] {
    return this.opts.onQuery;
  }

  get header(): Header {
    return this.#frame.header;
  }

  get length(): number {
    return this.#frame.length + (this.#buffer?.length ?? 0);
  }

  get frame(): Frame {
    if (this.#buffer) this.#flush(this.#buffer);
    return this.#frame;
  }

  get lastingFrame(): Frame {
    return this.#depth > 0 ? this.frame.detach() : this.frame;
  }

  get isInTransaction(): boolean {
    return this.#depth > 0;
  }

  #flush(buffer: RowBuffer): void {
    const { length } = this.#frame;
    this.#buffer = undefined;
    if (buffer.length > 0) this.#frame = this.#frame.splice(length, length, [buffer.toSlab()]);
  }

  readOnly<T>(work: () => T): T {
    this.#locks++;
    try {
      return work();
    } finally {
      this.#locks--;
    }
  }

  checkWritable(): void {
    if (this.#locks === 0) return;
    fail("INVALID_STATE", "the table cannot be written from inside one of its own callbacks");
  }

  /** Runs `work` all or nothing. The outermost one commits. */
  transaction<T>(work: () => T): T {
    this.checkWritable();
    const listeners = this.feed.listeners.members;
    const watchers = this.feed.watchers.members;
    if (this.#depth === 0) this.#changes = listeners.length > 0 ? [] : undefined;
    const undo = this.#checkpoint();
    let result: T;
    this.#depth++;
    try {
      result = work();
    } catch (error) {
      undo();
      // A watch that began meanwhile has seen what is now undone.
      if (--this.#depth === 0 && watchers !== this.feed.watchers.members) {
        this.feed.publish({ revision: this.revision, changes: [] }, []);
      }
      throw error;
    }
    if (--this.#depth > 0 || !this.#hasChanged) return result;

    if (this.#hasDropped) this.#frame = sweepDictionaries(this.frame);
    const commit = { revision: ++this.revision, changes: this.#changes ?? [] };
    this.#hasChanged = this.#hasDropped = false;
    this.#changes = undefined;
    this.feed.publish(commit, listeners);
    return result;
  }

  #checkpoint(): () => void {
    const { frame, filters } = this;
    const { dictionaries } = frame.header;
    const sizes = dictionaries.map(({ size }) => size);
    const hadChanged = this.#hasChanged;
    const recorded = this.#changes?.length ?? 0;
    return () => {
      this.#frame = frame;
      this.#buffer = undefined;
      this.filters = filters;
      this.#hasChanged = hadChanged;
      this.#changes?.splice(recorded);
      dictionaries.forEach((dictionary, i) => dictionary.truncate(sizes[i]));
      this.keys.prune(frame);
    };
  }

  /** One write. `edit` may run users' code, and returns nothing if there is nothing to change. */
  write(edit: (frame: Frame) => Edit | undefined): void {
    this.transaction(() => {
      const before = this.#frame;
      const edited = this.readOnly(() => edit(before));
      if (!edited) return;
      const { frame, describe, dropsValues = false, keepsKeysApart } = edited;
      if (2 * frame.length < before.length) this.keys.clear();
      else if (frame.header !== before.header) this.keys.prune(frame);
      if (!keepsKeysApart) this.keys.check(frame, before);
      this.#frame = frame;
      this.#hasChanged = true;
      this.#hasDropped ||= dropsValues;
      this.#changes?.push(describe());
    });
  }

  /** Makes the open transaction a commit, even if it changed nothing. */
  touch(): void {
    this.#hasChanged = true;
  }

  /** Takes a frame with the same contents in another form. This is no commit. */
  reform(frame: Frame): void {
    this.checkWritable();
    this.#frame = frame;
    this.keys.catchUp(frame);
  }

  /** Whether {@linkcode buffer} may stand in for a write: nothing needs to see the row at once. */
  get canBuffer(): boolean {
    const { listeners, watchers } = this.feed;
    const isHeard = this.#depth > 0
      ? this.#changes !== undefined
      : listeners.members.length + watchers.members.length > 0;
    return !isHeard && this.#locks === 0 && this.header.keys.length === 0;
  }

  /** Appends a checked row, many times faster than a write does. */
  buffer(cells: readonly Cell[]): void {
    const buffer = this.#buffer ??= new RowBuffer(this.header.fields);
    buffer.push(cells);
    if (buffer.isFull) this.#flush(buffer);
    if (this.#depth > 0) this.#hasChanged = true;
    else this.revision++;
  }
}
