import { slabOfCells, storeCells } from "../../columns/ingest/rows.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import type { Header } from "../../columns/schema/header.ts";
import { checkKeys, type Keys, releaseKeys } from "../../columns/indexes/keys.ts";
import { fail } from "../../internal/errors.ts";
import { tuning } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { KeptPredicate } from "../../query/terms/kept_predicate.ts";
import type { Source } from "../../query/plan/source.ts";
import { nextBranch, type Version } from "../changes/branch.ts";
import type { Change, Commit } from "../changes/commit.ts";
import { type Audience, Feed } from "../changes/feed.ts";
import type { Journal } from "../changes/journal.ts";
import { reportError } from "../changes/report.ts";
import type { TableOpts } from "../options.ts";
import { describeInto, describeValues } from "../writes/describe.ts";
import { sweepDictionaries } from "../writes/dictionaries.ts";
import type { Edit } from "../writes/edit.ts";
import { appendRows } from "../writes/splice.ts";
import { RowBuffer } from "./row_buffer.ts";

/** The commit that the open transactions are building. */
interface Draft {
  hasChanged: boolean;
  /** Recorded only if someone listens. */
  readonly changes: Change[] | undefined;
  /** The same, as the journal spells them. */
  readonly entries: Change[];
}

/** How things stood when a transaction began. */
interface Savepoint {
  readonly isOutermost: boolean;
  readonly frame: Frame;
  readonly dictionarySizes: readonly number[];
  readonly predicates: ReadonlyMap<string, KeptPredicate>;
  readonly subscribers: Audience;
  readonly hasChanged: boolean;
  readonly changeCount: number;
  readonly entryCount: number;
}

/**
 * The changing state of one table. A write makes a new frame beside the old, so undoing it means
 * keeping the old frame and taking back what the dictionaries gained.
 */
export class TableState implements Source {
  readonly opts: TableOpts;
  readonly feed = new Feed();
  readonly branch: number;
  revision: number;
  keys: Keys = [];
  /** Replaced, never changed. */
  predicates: ReadonlyMap<string, KeptPredicate> = new Map();
  /** The timer for expiry, if one runs. */
  timer: ReturnType<typeof setInterval> | undefined;
  journal: Journal | undefined;
  #frame: Frame;
  /** Rows from `addRow` that are not in the frame yet. */
  #buffer: RowBuffer | undefined;
  /** Set while a transaction is open. */
  #draft: Draft | undefined;
  #locks = 0;

  constructor(frame: Frame, opts: TableOpts, { branch, revision }: Version) {
    this.#frame = frame;
    this.opts = opts;
    this.branch = branch;
    this.revision = revision;
  }

  get header(): Header {
    return this.#frame.header;
  }

  get length(): number {
    return this.#frame.length + (this.#buffer?.length ?? 0);
  }

  get isInTransaction(): boolean {
    return this.#draft !== undefined;
  }

  /** The version of the current frame, which uncommitted writes put on another branch. */
  get version(): Version {
    const branch = this.#draft?.hasChanged ? nextBranch(this.branch) : this.branch;
    return { branch, revision: this.revision };
  }

  /** Moves buffered rows into the frame first. */
  currentFrame(): Frame {
    if (this.#buffer) this.#flush(this.#buffer);
    return this.#frame;
  }

  lastingFrame(): Frame {
    return this.isInTransaction ? this.currentFrame().detach() : this.currentFrame();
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
    if (this.#locks > 0) {
      fail("INVALID_STATE", "the table cannot be written from inside its own callbacks");
    }
  }

  /** Runs `work` all or nothing. The outermost one commits. */
  transaction<T>(work: () => T): T {
    const savepoint = this.#begin();
    let result: T;
    try {
      result = work();
      const { hasChanged, entries } = this.#draft!;
      if (savepoint.isOutermost && hasChanged) this.journal?.record(this.revision + 1, entries);
    } catch (error) {
      this.#rollBack(savepoint);
      throw error;
    }
    if (savepoint.isOutermost) this.#commit(savepoint);
    return result;
  }

  /** One write. `edit` may run users' code, and returns nothing if there is nothing to change. */
  write(edit: (frame: Frame) => Edit | undefined): void {
    this.transaction(() => {
      const edited = this.readOnly(() => edit(this.#frame));
      if (!edited) return;
      this.#take(edited.frame);
      this.markChanged();
      if (!edited.keepsKeysApart) checkKeys(this.keys, edited.frame);
      const { changes, entries } = this.#draft!;
      if (changes) describeInto(changes, edited, describeValues);
      if (this.journal) describeInto(entries, edited, this.journal.spell);
    });
  }

  /** Makes the open transaction end in a commit. */
  markChanged(): void {
    this.#draft!.hasChanged = true;
  }

  /** Takes a frame with the same contents in another form. This is no commit. */
  reform(frame: Frame): void {
    this.checkWritable();
    this.#frame = frame;
    // They would keep the old form alive.
    this.keys = [];
  }

  /** Appends a checked row. That is many times faster where nothing needs to see it at once. */
  append(cells: readonly Cell[]): void {
    if (!this.#canBuffer()) return this.#appendAtOnce(cells);
    this.#buffer ??= new RowBuffer(this.header.fields);
    this.#buffer.push(cells);
    if (this.#buffer.length >= tuning.slabRows) this.#flush(this.#buffer);
    if (this.isInTransaction) this.markChanged();
    else this.revision++;
  }

  #canBuffer(): boolean {
    const isHeard = this.#draft
      ? this.#draft.changes !== undefined
      : this.feed.subscribers.length > 0;
    return !isHeard && !this.journal && this.#locks === 0 && this.header.keys.length === 0;
  }

  #appendAtOnce(cells: readonly Cell[]): void {
    this.write((frame) => {
      const { fields } = frame.header;
      return appendRows(frame, [slabOfCells(fields, [storeCells(fields, cells)])]);
    });
  }

  #flush(buffer: RowBuffer): void {
    this.#buffer = undefined;
    const appended = appendRows(this.#frame, buffer.toSlabs());
    if (appended) this.#frame = appended.frame;
  }

  /** Key indexes are built anew after a change of their columns, or where that beats catching up. */
  #take(frame: Frame): void {
    const { header } = this;
    const keepsKeys = frame.header === header ||
      header.keys.every((i) => frame.header.fields[i]?.definition === header.fields[i].definition);
    if (!keepsKeys || 2 * frame.length < this.#frame.length) this.keys = [];
    this.#frame = frame;
  }

  #begin(): Savepoint {
    this.checkWritable();
    this.journal?.checkOpen();
    const frame = this.currentFrame();
    const isOutermost = !this.isInTransaction;
    this.#draft ??= {
      hasChanged: false,
      changes: this.feed.needsChanges ? [] : undefined,
      entries: [],
    };
    return {
      isOutermost,
      frame,
      dictionarySizes: frame.header.fields.map((field) => field.dictionary?.size ?? 0),
      predicates: this.predicates,
      subscribers: this.feed.subscribers,
      hasChanged: this.#draft.hasChanged,
      changeCount: this.#draft.changes?.length ?? 0,
      entryCount: this.#draft.entries.length,
    };
  }

  #rollBack(savepoint: Savepoint): void {
    const { frame, dictionarySizes } = savepoint;
    const draft = this.#draft!;
    draft.hasChanged = savepoint.hasChanged;
    draft.changes?.splice(savepoint.changeCount);
    draft.entries.splice(savepoint.entryCount);
    if (savepoint.isOutermost) this.#draft = undefined;

    this.#take(frame);
    this.#buffer = undefined;
    this.predicates = savepoint.predicates;
    frame.header.fields.forEach((field, i) => field.dictionary?.truncate(dictionarySizes[i]));
    if (savepoint.isOutermost) releaseKeys(this.keys, frame);

    try {
      this.feed.correctWatches(this.revision, savepoint.subscribers);
    } catch (error) {
      // The caller is owed the transaction's own error.
      reportError(this.opts, error);
    }
  }

  #commit({ subscribers }: Savepoint): void {
    const { hasChanged, changes = [] } = this.#draft!;
    this.#draft = undefined;
    if (!hasChanged) return;

    this.revision++;
    this.#frame = sweepDictionaries(this.currentFrame());
    releaseKeys(this.keys, this.#frame);

    const { revision, branch } = this;
    const commit: Commit = branch === 0 ? { revision, changes } : { revision, changes, branch };
    this.feed.publish(commit, subscribers);
  }
}
