// A copy that holds uncommitted writes matches no revision of its original. It goes on another
// branch, and a table replays only the commits of its own branch.

/** A place in a table's history. Branch 0 is that of every table that is no such copy. */
export interface Version {
  readonly branch: number;
  readonly revision: number;
}

/** A stamp has the revision in its low 48 bits, which leaves 5 of a safe integer for the branch. */
const REVISIONS = 2 ** 48;
const LAST_BRANCH = 31;

/** Never `branch` itself, and never 0. */
export function nextBranch(branch: number): number {
  return branch % LAST_BRANCH + 1;
}

/** A version as the one whole number that a binary snapshot has room for. */
export function stampOf({ branch, revision }: Version): number {
  return branch * REVISIONS + revision;
}

export function versionOf(stamp: number): Version {
  return { branch: Math.floor(stamp / REVISIONS), revision: stamp % REVISIONS };
}
