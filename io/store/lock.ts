// One opener at a time. Each makes a file of its own and then looks for others, so of two that come
// together at least one sees the other, and none ever has to take over a file.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { fail } from "../../internal/errors.ts";
import { hasCode, ignoringErrors } from "./disk.ts";

/** A lock's name says all: the process, how to tell that it lives, and a random part. */
const LOCK_NAME = /^(\d+)-(\w*)-\w+\.lock$/;

/** In place of a birthmark: the opener holds the system's lock on the file. */
const HELD = "held";
/** The birthmark of a process that has ended, though its parent has not asked yet. */
const ENDED = "ended";

/** Openers that come together may all step back, so each tries again after a random wait. */
const TRIES = 4;
const MAX_WAIT_MS = 30;

interface DenoFiles {
  readonly FsFile: { readonly prototype: object };
  openSync(path: string): { tryLockSync(isExclusive: boolean): boolean; close(): void };
}

/** Only Deno has the system's locks. They spare it the permissions that a look at processes takes. */
const deno = (globalThis as { Deno?: unknown }).Deno as DenoFiles | undefined;
const canHold = deno !== undefined && "tryLockSync" in deno.FsFile.prototype;

/** Takes the system's lock on a file and gives its release, or nothing if another has it. */
function hold(path: string, isExclusive: boolean): (() => void) | undefined {
  const file = deno!.openSync(path);
  let isTaken = false;
  try {
    isTaken = file.tryLockSync(isExclusive);
  } finally {
    if (!isTaken) file.close();
  }
  return isTaken ? () => file.close() : undefined;
}

/** What tells a process from a later one with its number. Only Linux says; elsewhere it is empty. */
function birthmarkOf(pid: number): string {
  try {
    const status = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "latin1").slice(0, 8);
    return fields[0] === "Z" ? ENDED : boot + fields[19];
  } catch {
    return "";
  }
}

/** Locks that were released here, but whose files could not be removed. */
const abandoned = new Set<string>();

/** In doubt, an opener counts as alive. */
function isAlive(folder: string, name: string): boolean {
  if (abandoned.has(name)) return false;
  const [, pid, birthmark] = LOCK_NAME.exec(name)!;
  try {
    if (canHold && birthmark === HELD) {
      const release = hold(join(folder, name), false);
      release?.();
      return !release;
    }
    process.kill(Number(pid), 0);
  } catch (error) {
    if (hasCode(error, "ESRCH", "ENOENT")) return false;
  }
  const found = birthmarkOf(Number(pid));
  if (found === ENDED) return false;
  return found === birthmark || found === "" || birthmark === "" || birthmark === HELD;
}

export interface Lock {
  /** Removes the files of openers that have died. */
  clearStale(): void;
  release(): void;
}

/** The lock, or else the name of a file that is in its way. */
function tryToLock(folder: string): Lock | string {
  const birthmark = canHold ? HELD : birthmarkOf(process.pid);
  const own = `${process.pid}-${birthmark}-${randomBytes(6).toString("hex")}.lock`;
  const remove = (name: string) =>
    ignoringErrors(() => {
      fs.unlinkSync(join(folder, name));
      abandoned.delete(name);
    });
  let letGo: (() => void) | undefined;
  const release = () => {
    letGo?.();
    abandoned.add(own);
    remove(own);
  };
  try {
    fs.closeSync(fs.openSync(join(folder, own), "wx"));
    if (canHold) letGo = hold(join(folder, own), true);
    const names = fs.readdirSync(folder).filter((name) => LOCK_NAME.test(name));
    const others = names.filter((name) => name !== own);
    // Before it was held, another opener may have taken our file for a dead one's.
    const isSeen = others.length < names.length && (letGo || !canHold);
    const obstacle = others.find((name) => isAlive(folder, name)) ?? (isSeen ? undefined : own);
    if (obstacle === undefined) return { clearStale: () => others.forEach(remove), release };
    release();
    return obstacle;
  } catch (error) {
    release();
    throw error;
  }
}

export async function lockFolder(folder: string): Promise<Lock> {
  for (let tries = 1;; tries++) {
    const lock = tryToLock(folder);
    if (typeof lock !== "string") return lock;
    if (tries === TRIES) {
      const owner = `process ${parseInt(lock)}, whose lock is ${join(folder, lock)}`;
      fail("INVALID_STATE", `the store is already open in ${owner}`);
    }
    await sleep(Math.random() * MAX_WAIT_MS);
  }
}
