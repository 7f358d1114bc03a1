// Fetches the chunks of the wanted columns and rows, one row group at a time.
import { cached } from "../../internal/cached.ts";
import { sumOf } from "../../internal/scalars.ts";
import { loadCodec } from "../codecs/load.ts";
import type { Decompress } from "../codecs/native.ts";
import { blame, guarded } from "../guard.ts";
import type { ProgressOpts } from "../options.ts";
import type { Leaf, LeafChunk } from "./decode/pages.ts";
import type { FileColumn, RowGroup } from "./footer.ts";
import { type ByteSource, readRange } from "./source.ts";

/** Milliseconds of work after which other tasks get a turn, if one might set the signal. */
const TURN = 10;

/** The first `rows` of a row group. */
interface Portion {
  readonly group: RowGroup;
  readonly rows: number;
}

function portionsOf(groups: readonly RowGroup[], limit: number): Portion[] {
  const portions: Portion[] = [];
  let left = limit;
  for (const group of groups) {
    const rows = Math.min(group.rows, left);
    if (rows > 0) portions.push({ group, rows });
    left -= rows;
  }
  return portions;
}

/** Where a row of lists ends shows only in decoding, so those are decoded to the group's end. */
function wantedOf({ group, rows }: Portion, leaf: Leaf): number {
  const { values } = group.placeOf(leaf);
  return leaf.maxRepetition > 0 ? values : rows;
}

export class ChunkReader {
  readonly #source: ByteSource;
  readonly #portions: readonly Portion[];
  readonly #opts: ProgressOpts;
  readonly #codecs = new Map<string, Promise<Decompress>>();
  /** The rows of each row group that is read. */
  readonly lengths: readonly number[];
  /** The values in all of `columns`, at least one a row. */
  readonly cells: number;
  /** The values so far in each column, of which a second reading is no progress. */
  readonly #progress = new Map<FileColumn, number>();
  #done = 0;
  #lastTurn = -Infinity;

  /** Throws unless all that it is to read lies within the file. */
  constructor(
    source: ByteSource,
    groups: readonly RowGroup[],
    columns: readonly FileColumn[],
    limit: number,
    opts: ProgressOpts,
  ) {
    this.#source = source;
    this.#opts = opts;
    this.#portions = portionsOf(groups, limit);
    this.lengths = this.#portions.map(({ rows }) => rows);
    const leaves = columns.flatMap((column) => column.leaves);
    const cellsIn = (portion: Portion) =>
      Math.max(sumOf(leaves, (leaf) => wantedOf(portion, leaf)), portion.rows);
    this.cells = guarded("Parquet", () => sumOf(this.#portions, cellsIn));
  }

  /** For each row group, the chunks of the column's leaves. */
  async *read(column: FileColumn): AsyncGenerator<{ chunks: LeafChunk[]; rows: number }> {
    const portions = this.#portions;
    let values = 0;
    let next: Promise<LeafChunk[]> | undefined;
    let settled: Promise<unknown> | undefined;
    try {
      for (const [i, portion] of portions.entries()) {
        await this.#checkSignal();
        const chunks = await (next ?? this.#fetchAll(portion, column));
        // The next row group arrives while this one is decoded.
        next = i + 1 < portions.length ? this.#fetchAll(portions[i + 1], column) : undefined;
        settled = Promise.allSettled([next]);
        yield { chunks, rows: portion.rows };
        values += sumOf(chunks, ({ wanted }) => wanted);
        this.#report(column, values);
      }
    } finally {
      // A source is never asked for two ranges at once, nor left with one open.
      await settled;
    }
    this.#opts.signal?.throwIfAborted();
  }

  async #fetchAll(portion: Portion, { leaves }: FileColumn): Promise<LeafChunk[]> {
    const chunks: LeafChunk[] = [];
    for (const leaf of leaves) {
      const { start, end, codec, values: declared } = portion.group.placeOf(leaf);
      const bytes = await readRange(this.#source, start, end);
      const load = () => loadCodec(codec).catch((cause) => blame("Parquet", cause));
      const decompress = await cached(this.#codecs, codec, load);
      chunks.push({ leaf, bytes, decompress, declared, wanted: wantedOf(portion, leaf) });
    }
    return chunks;
  }

  #report(column: FileColumn, values: number): void {
    const gain = values - (this.#progress.get(column) ?? 0);
    if (gain <= 0) return;
    this.#progress.set(column, values);
    this.#done += gain;
    if (this.#done < this.cells) this.#opts.onProgress?.(this.#done / this.cells);
  }

  async #checkSignal(): Promise<void> {
    const { signal } = this.#opts;
    // A signal is set by a task, and promises alone would never let one run.
    if (signal && performance.now() - this.#lastTurn > TURN) {
      await new Promise((resume) => setTimeout(resume));
      this.#lastTurn = performance.now();
    }
    signal?.throwIfAborted();
  }
}
