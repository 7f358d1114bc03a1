// The bytes of a log. docs/store.md describes them.
import { viewOf } from "../../columns/vectors/text.ts";
import { joinParts } from "../../internal/bytes.ts";
import { checksum } from "../../internal/checksum.ts";
import { checkLimit, fail } from "../../internal/errors.ts";
import { checkVersion } from "../../table/snapshot/checks.ts";

/** "\x89CLG", read as a little-endian word. */
const MAGIC = 0x474c4389;
const VERSION = 1;

/** The log and each record begin with three words and a seal. */
export const HEAD_BYTES = 16;
const SEAL = 12;

/** Fills in the head, which is at the start of `bytes`. */
function seal(bytes: Uint8Array, words: readonly number[], salt: number): Uint8Array {
  const view = viewOf(bytes);
  words.forEach((word, i) => view.setUint32(4 * i, word, true));
  view.setUint32(SEAL, checksum(bytes.subarray(0, SEAL)) ^ salt, true);
  return bytes;
}

/** The three words of the head at `at`, if a sound one is there. */
function headAt(bytes: Uint8Array, at: number, salt: number): number[] | undefined {
  if (at + HEAD_BYTES > bytes.length) return undefined;
  const view = viewOf(bytes.subarray(at));
  const isSound = view.getInt32(SEAL, true) === (checksum(bytes.subarray(at, at + SEAL)) ^ salt);
  return isSound ? [0, 4, 8].map((offset) => view.getUint32(offset, true)) : undefined;
}

/** A log without records. Its salt keeps those of another log from passing for its own. */
export function emptyLog(): Uint8Array {
  return seal(new Uint8Array(HEAD_BYTES), [MAGIC, VERSION, Math.random() * 2 ** 32], 0);
}

export function recordOf(parts: readonly Uint8Array[], salt: number): Uint8Array {
  const bytes = joinParts([new Uint8Array(HEAD_BYTES), parts]);
  const body = bytes.subarray(HEAD_BYTES);
  checkLimit(body.length, 2 ** 32 - 1, "bytes in a commit to a store");
  return seal(bytes, [VERSION, body.length, checksum(body)], salt);
}

export interface LogContents {
  readonly salt: number;
  readonly bodies: readonly Uint8Array[];
  /** Where the last whole record ends. */
  readonly end: number;
}

export function readLog(bytes: Uint8Array): LogContents {
  const [magic, version, salt] = headAt(bytes, 0, 0) ?? [];
  if (magic !== MAGIC) refuseDamage(0);
  checkVersion(version, VERSION);
  const bodies: Uint8Array[] = [];
  let end = HEAD_BYTES;
  while (end < bytes.length) {
    const [version, length, sum] = headAt(bytes, end, salt) ?? [];
    if (version === undefined) break;
    checkVersion(version, VERSION);
    const body = bytes.subarray(end + HEAD_BYTES, end + HEAD_BYTES + length);
    if (body.length < length || checksum(body) !== sum) {
      if (bytes.subarray(end + HEAD_BYTES + length).some(Boolean)) refuseDamage(end);
      break;
    }
    bodies.push(body);
    end += HEAD_BYTES + length;
  }
  // A record is synced before the next is begun, so only the last can be torn.
  for (let at = bytes.indexOf(VERSION, end + 1); at >= 0; at = bytes.indexOf(VERSION, at + 1)) {
    if (headAt(bytes, at, salt)?.[0] === VERSION) refuseDamage(end);
  }
  return { salt, bodies, end };
}

function refuseDamage(at: number): never {
  fail("INVALID_SNAPSHOT", `the file is damaged at or after byte ${at}`);
}
