// A commit in a record: JSON text, and then a binary snapshot for each large set of values.
import { cellsPerRow } from "../../columns/schema/header.ts";
import { valuesToJSON } from "../../columns/schema/wire.ts";
import { ByteReader, bytesOf } from "../../internal/bytes.ts";
import { expectSnapshot } from "../../internal/errors.ts";
import { cellBudget } from "../../internal/limits.ts";
import { isCount, isRecord } from "../../internal/shapes.ts";
import type { Change, Commit } from "../../table/changes/commit.ts";
import { frameFromBytes } from "../../table/snapshot/binary_read.ts";
import { frameToBytes } from "../../table/snapshot/binary_write.ts";
import { parseJSON } from "../../table/snapshot/checks.ts";
import { withinEngineLimits } from "../../table/snapshot/limits.ts";
import type { Speller } from "../../table/writes/edit.ts";

/** From this many values on, a snapshot is quicker to write than JSON. */
const MANY_VALUES = 4096;

/** No column has this name. */
const SNAPSHOT = "__snapshot";

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export const spellForLog: Speller = (frame) => {
  const isLarge = frame.length > 0 && frame.length * cellsPerRow(frame.header) >= MANY_VALUES;
  if (!isLarge) return valuesToJSON(frame);
  return { [SNAPSHOT]: [withinEngineLimits(() => frameToBytes(frame, 0))] };
};

/** The parts of an entry, each after its length. */
export function entryOf({ revision, changes }: Commit): Uint8Array[] {
  const snapshots: Uint8Array[] = [];
  const lean = changes.map((change) => {
    const snapshot = "values" in change && change.values?.[SNAPSHOT]?.[0];
    if (!snapshot) return change;
    snapshots.push(snapshot as Uint8Array);
    return { ...change, values: SNAPSHOT };
  });
  const text = withinEngineLimits(() => JSON.stringify({ revision, changes: lean }));
  return [encoder.encode(text), ...snapshots]
    .flatMap((part) => [bytesOf(Uint32Array.of(part.length))!, part]);
}

/** The commits in a record that come after `revision`. Replaying them is what checks their changes. */
export function* commitsIn(body: Uint8Array, revision: number): Iterable<Commit> {
  const input = new ByteReader(body);
  const nextPart = () => input.array(Uint8Array, input.u32());
  while (input.remaining > 0) {
    const commit = parseJSON(decoder.decode(nextPart()));
    expectSnapshot(
      isRecord(commit) && isCount(commit.revision) && Array.isArray(commit.changes),
      "a commit",
      commit,
    );
    const isWanted = commit.revision > revision;
    for (const change of commit.changes) {
      if (change?.values !== SNAPSHOT) continue;
      const bytes = nextPart();
      if (isWanted) change.values = valuesToJSON(frameFromBytes(bytes, cellBudget(Infinity))[0]);
    }
    if (isWanted) yield { revision: commit.revision, changes: commit.changes as Change[] };
  }
}
