import type { Change } from "../../table/changes/commit.ts";

/** A log this small is not worth a checkpoint, and a snapshot this small need not shrink. */
const SLACK_BYTES = 2 ** 18;
/** Nor are so few rows to replay. */
const SLACK_ROWS = 2 ** 20;

/** What has piled up since the snapshot, which says when the next is due. */
export class Backlog {
  readonly #snapshotBytes: number;
  readonly #snapshotRows: number;
  /** The rows that replaying would touch. Those that go count twice, as the table shrinks by them. */
  #rows = 0;

  constructor(snapshotBytes: number, snapshotRows: number) {
    this.#snapshotBytes = snapshotBytes;
    this.#snapshotRows = snapshotRows;
  }

  /** `length` is that of the table afterwards. */
  add(changes: readonly Change[], length: number): void {
    for (const change of changes) {
      if (change.op === "splice") this.#rows += change.insertCount + 2 * change.deleteCount;
      else if (change.op === "update") this.#rows += change.rows.length;
      else if (change.op === "delete") this.#rows += 2 * change.rows.length;
      else this.#rows += Math.max(length, this.#snapshotRows);
    }
  }

  /** How far things have come towards a checkpoint, which is due from 1 on. */
  pressure(logBytes: number): number {
    const rowSlack = this.#snapshotBytes > SLACK_BYTES ? 1 : SLACK_ROWS;
    return Math.max(
      logBytes / (this.#snapshotBytes / 2 + SLACK_BYTES),
      this.#rows / (this.#snapshotRows / 2 + rowSlack),
    );
  }
}
