// From the files of a folder to the table that they hold.
import fs from "node:fs";
import { join } from "node:path";
import type { Frame } from "../../columns/storage/frame.ts";
import { fail, reportingAs, TableError } from "../../internal/errors.ts";
import { cellBudget } from "../../internal/limits.ts";
import { versionOf } from "../../table/changes/branch.ts";
import { replay } from "../../table/changes/replay.ts";
import { frameFromBytes } from "../../table/snapshot/binary_read.ts";
import { frameToBytes } from "../../table/snapshot/binary_write.ts";
import { TableState } from "../../table/state/state.ts";
import { Backlog } from "./backlog.ts";
import { draftOf, publish, readWhole, replaceWhole, syncFolder, writeWhole } from "./disk.ts";
import { commitsIn } from "./entries.ts";
import { emptyLog, type LogContents, readLog } from "./records.ts";

export interface StoreFiles {
  readonly folder: string;
  readonly snapshot: string;
  readonly log: string;
}

export function filesIn(folder: string): StoreFiles {
  return { folder, snapshot: join(folder, "table.cols"), log: join(folder, "commits.wal") };
}

/** Unlike `existsSync`, this does not take a failure to look for an absence. */
function exists(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false }) !== undefined;
}

export function hasStore({ snapshot, log }: StoreFiles): boolean {
  return exists(snapshot) || exists(log);
}

/** The log's draft comes first, so that a store half made differs from one that has lost a file. */
export function createStore({ folder, snapshot, log }: StoreFiles, empty: Frame): void {
  writeWhole(draftOf(log), emptyLog());
  syncFolder(folder);
  replaceWhole(snapshot, frameToBytes(empty, 0));
}

export interface Recovered {
  readonly frame: Frame;
  readonly revision: number;
  readonly contents: LogContents;
  readonly backlog: Backlog;
}

/** Runs `work` on a file's bytes, and names the file in any complaint about them. */
function reading<T>(path: string, work: (bytes: Uint8Array) => T): T {
  try {
    if (!exists(path)) fail("INVALID_SNAPSHOT", "the store's file is missing");
    return reportingAs("INVALID_SNAPSHOT", () => work(readWhole(path)), "LIMIT_EXCEEDED");
  } catch (error) {
    if (error instanceof TableError) error.message += ` (in ${path})`;
    throw error;
  }
}

/** It changes no file. */
export function recover({ snapshot, log }: StoreFiles, maxCells = Infinity): Recovered {
  const budget = cellBudget(maxCells);
  const { state, backlog } = reading(snapshot, (bytes) => {
    const [frame, stamp] = frameFromBytes(bytes, budget);
    const state = new TableState(frame, {}, versionOf(stamp));
    return { state, backlog: new Backlog(bytes.length, frame.length) };
  });
  // A checkpoint that was stopped halfway leaves commits in the log that the snapshot has.
  const saved = state.revision;
  const isHalfMade = saved === 0 && !exists(log) && exists(draftOf(log));
  return reading(isHalfMade ? draftOf(log) : log, (bytes) => {
    const contents = readLog(bytes);
    for (const body of contents.bodies) {
      for (const commit of commitsIn(body, saved)) {
        // Replaying another table's commit raises the revision even if it changes nothing.
        const isEmpty = commit.changes.length === 0 && commit.revision === state.revision + 1;
        if (isEmpty) state.revision++;
        else replay(state, commit);
        backlog.add(commit.changes, state.length);
      }
    }
    return { frame: state.currentFrame(), revision: state.revision, contents, backlog };
  });
}

/** Finishes or clears what a crash left, once the store is known to be sound. */
export function tidyUp({ folder, snapshot, log }: StoreFiles): void {
  if (exists(draftOf(snapshot))) fs.unlinkSync(draftOf(snapshot));
  // The last opener may have died between a rename and this sync.
  if (exists(log)) syncFolder(folder);
  else publish(log);
}
