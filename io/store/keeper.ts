import { fail } from "../../internal/errors.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Change } from "../../table/changes/commit.ts";
import type { Journal } from "../../table/changes/journal.ts";
import { reportError } from "../../table/changes/report.ts";
import { frameToBytes } from "../../table/snapshot/binary_write.ts";
import { withinEngineLimits } from "../../table/snapshot/limits.ts";
import type { TableState } from "../../table/state/state.ts";
import type { Speller } from "../../table/writes/edit.ts";
import { Backlog } from "./backlog.ts";
import { replaceWhole } from "./disk.ts";
import { entryOf, spellForLog } from "./entries.ts";
import type { Log } from "./log.ts";

/** A batch that nobody flushes is written after this long, or at this size. */
const BATCH_MS = 100;
const BATCH_BYTES = 2 ** 22;

/** After a checkpoint has failed, the next waits until the backlog is this much larger. */
const RETRY_GROWTH = 1.25;

export interface Keeping {
  readonly state: TableState;
  readonly log: Log;
  readonly snapshot: string;
  readonly backlog: Backlog;
  readonly isBatched: boolean;
}

/** Writes a table's commits to its log, and now and then folds the log into the snapshot. */
export class Keeper implements Journal {
  readonly spell: Speller = spellForLog;
  readonly #state: TableState;
  readonly #log: Log;
  readonly #snapshot: string;
  readonly #isBatched: boolean;
  #backlog: Backlog;
  #duePressure = 1;
  /** The parts of the next record. */
  #batch: Uint8Array[] = [];
  #batchBytes = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Why a batch was lost. The table is then ahead of its files for good. */
  #failure: { readonly error: unknown } | undefined;
  #isClosed = false;

  constructor({ state, log, snapshot, backlog, isBatched }: Keeping) {
    this.#state = state;
    this.#log = log;
    this.#snapshot = snapshot;
    this.#backlog = backlog;
    this.#isBatched = isBatched;
  }

  checkOpen(): void {
    if (this.#isClosed) fail("INVALID_STATE", "the store is closed");
    if (!this.#failure) return;
    const problem = "the store could not write a batch; close it and open it again";
    fail("INVALID_STATE", problem, undefined, undefined, this.#failure.error);
  }

  record(revision: number, changes: readonly Change[]): void {
    this.checkOpen();
    const entry = entryOf({ revision, changes });
    if (this.#isBatched) this.#enqueue(entry);
    else this.#log.append(entry);
    this.#backlog.add(changes, this.#state.length);
    if (this.#batch.length === 0) this.checkpointIfDue(revision);
  }

  /** Not to be called in a transaction, and nor are those below. */
  flush(): void {
    this.#writeBatch();
    if (!this.#isClosed) this.checkpointIfDue(this.#state.revision);
  }

  checkpoint(): void {
    this.#writeBatch();
    if (this.#log.byteLength > 0) this.#writeSnapshot(this.#state.revision);
  }

  /** The commits are safe in the log, so a failure here fails no write. */
  checkpointIfDue(revision: number): void {
    const pressure = this.#backlog.pressure(this.#log.byteLength);
    if (pressure < this.#duePressure) return;
    try {
      this.#writeSnapshot(revision);
    } catch (error) {
      this.#duePressure = pressure * RETRY_GROWTH;
      // A commit may be under way, and the handler may write.
      queueMicrotask(() => reportError(this.#state.opts, error));
    }
  }

  /** Refuses writes from now on. This alone may be called in a transaction. */
  stop(): void {
    this.#isClosed = true;
  }

  close(): void {
    try {
      this.#writeBatch();
      this.checkpointIfDue(this.#state.revision);
    } finally {
      this.#log.close();
    }
  }

  #enqueue(entry: readonly Uint8Array[]): void {
    for (const part of entry) this.#batch.push(part);
    this.#batchBytes += sumOf(entry, (part) => part.length);
    if (this.#batchBytes >= BATCH_BYTES) return this.#writeBatch();
    this.#timer ??= setTimeout(() => {
      try {
        this.flush();
      } catch (error) {
        reportError(this.#state.opts, error);
      }
    }, BATCH_MS);
  }

  /** As one record: of several, a power cut could keep the last and lose the first. */
  #writeBatch(): void {
    if (this.#failure) throw this.#failure.error;
    const batch = this.#batch;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#batch = [];
    this.#batchBytes = 0;
    try {
      if (batch.length > 0) this.#log.append(batch);
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #writeSnapshot(revision: number): void {
    const frame = this.#state.currentFrame();
    const bytes = withinEngineLimits(() => frameToBytes(frame, revision));
    replaceWhole(this.#snapshot, bytes);
    this.#backlog = new Backlog(bytes.length, frame.length);
    this.#duePressure = 1;
    this.#log.clear();
  }
}
