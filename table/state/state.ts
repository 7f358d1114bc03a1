import type { Frame } from "../../columns/storage/frame.ts";
import type { Header } from "../../columns/schema/header.ts";
import { slabOfCells, storeCells } from "../../columns/ingest/rows.ts";
import { checkKeys, type Keys } from "../../columns/indexes/keys.ts";
import { fail } from "../../internal/errors.ts";
import { tuning } from "../../internal/limits.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { KeptPredicate } from "../../query/terms/kept_predicate.ts";
import type { Source } from "../../query/plan/source.ts";
import type { Change } from "../changes/commit.ts";
import { Feed } from "../changes/feed.ts";
import type { TableOpts } from "../options.ts";
import { sweepDictionaries } from "../writes/dictionaries.ts";
import type { Edit } from "../writes/edit.ts";
import { appendRows } from "../writes/splice.ts";

/**
 * The changing state of one table. A write makes a new frame beside the old, so undoing it means
 * keeping the old frame and taking back what the dictionaries gained.
 */
export class TableState implements Source {
  readonly opts: TableOpts;
  readonly feed = new Feed();
  revision: number;
  keys: Keys = [];
  /** Replaced, never changed. */
  predicates: ReadonlyMap<string, KeptPredicate> = new Map();
  /** The timer for expiry, if one runs. */
  timer: ReturnType<typeof setInterval> | undefined;
  /** The number of open transactions. */
  depth = 0;
  // Of the open commit:
  hasChanged = false;
  #changes: Change[] | undefined;
  #frame: Frame;
  /** Stored rows from `addRow` that are not in the frame yet. */
  #buffer: Cell[][] = [];
  #locks = 0;

  constructor(frame: Frame, opts: TableOpts, revision: number) {
    this.#frame = frame;
    this.opts = opts;
    this.revision = revision;
  }

  get header(): Header {
    return this.#frame.header;
  }

  get length(): number {
    return this.#frame.length + this.#buffer.length;
  }

  /** Moves buffered rows into the frame first. */
  currentFrame(): Frame {
    return this.#buffer.length > 0 ? this.#flush() : this.#frame;
  }

  lastingFrame(): Frame {
    return this.depth > 0 ? this.currentFrame().detach() : this.currentFrame();
  }

  #flush(): Frame {
    const slab = slabOfCells(this.header.fields, this.#buffer.splice(0));
    return this.#frame = appendRows(this.#frame, [slab])!.frame;
  }

  /** Key indexes are built anew after a change of columns, or where that beats catching up. */
  #take(frame: Frame): void {
    if (frame.header !== this.header || 2 * frame.length < this.#frame.length) this.keys = [];
    this.#frame = frame;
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
    this.checkWritable();
    const frame = this.currentFrame();
    const { predicates, hasChanged, feed: { subscribers } } = this;
    if (this.depth++ === 0) {
      this.#changes = subscribers.some((one) => one.needsChanges) ? [] : undefined;
    }
    const changes = this.#changes ?? [];
    const recorded = changes.length;
    const sizes = frame.header.fields.map((field) => field.dictionary?.size);
    let result: T;
    try {
      result = work();
    } catch (error) {
      this.#take(frame);
      this.#buffer = [];
      this.predicates = predicates;
      this.hasChanged = hasChanged;
      changes.length = recorded;
      frame.header.fields.forEach((field, i) => field.dictionary?.truncate(sizes[i]!));
      // A watch that began meanwhile has seen what is now undone.
      if (--this.depth === 0 && subscribers !== this.feed.subscribers) {
        this.feed.publish({ revision: this.revision, changes }, []);
      }
      throw error;
    }
    if (--this.depth > 0 || !this.hasChanged) return result;

    this.#frame = sweepDictionaries(this.currentFrame());
    this.hasChanged = false;
    this.#changes = undefined;
    this.feed.publish({ revision: ++this.revision, changes }, subscribers);
    return result;
  }

  /** One write. `edit` may run users' code, and returns nothing if there is nothing to change. */
  write(edit: (frame: Frame) => Edit | undefined): void {
    this.transaction(() => {
      const edited = this.readOnly(() => edit(this.#frame));
      if (!edited) return;
      this.#take(edited.frame);
      if (!edited.keepsKeysApart) checkKeys(this.keys, edited.frame);
      this.hasChanged = true;
      this.#changes?.push(edited.describe());
    });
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
    const { fields, keys } = this.header;
    const isHeard = this.depth > 0 ? this.#changes : this.feed.subscribers.length > 0;
    if (isHeard || this.#locks > 0 || keys.length > 0) {
      return this.write((frame) =>
        appendRows(frame, [slabOfCells(fields, [storeCells(fields, cells)])])
      );
    }
    if (this.#buffer.push(storeCells(fields, cells)) >= tuning.slabRows) this.#flush();
    if (this.depth > 0) this.hasChanged = true;
    else this.revision++;
  }
}
