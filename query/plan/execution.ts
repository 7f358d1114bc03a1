import { gather } from "../../columns/read/gather.ts";
import { Frame } from "../../columns/storage/frame.ts";
import { idsOf, packRows, type Selection, selectionOf } from "../../columns/storage/selection.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { ALL_ROWS } from "./logic.ts";
import { Plan } from "./plan.ts";
import { derivedColumns, isPaged, type Request } from "./request.ts";
import { Scan } from "./scan.ts";
import type { Step } from "./step.ts";
import { sortMatches } from "../sort/top.ts";
import { listedRows } from "../terms/position.ts";

/** One execution of a request. The terms are evaluated once, through one of its methods. */
export class Execution extends Plan {
  readonly request: Request;
  /** The columns of result rows. */
  readonly shown: readonly number[];
  readonly isSorted: boolean;
  readonly #limit: number;
  readonly #startedAt: number;
  #scan: Scan | undefined;
  #page: Step | undefined;

  /** `atMost` cuts the page short, for those who need only its first rows. */
  constructor(request: Request, atMost = Infinity, frame: Frame = request.source.currentFrame()) {
    const startedAt = request.source.opts.onQuery ? performance.now() : 0;
    super(request, frame);
    this.request = request;
    this.shown = this.frame.header.selected(request.names);
    this.isSorted = request.criteria.length > 0;
    this.#limit = Math.min(request.limit, atMost);
    this.#startedAt = startedAt;
  }

  protected override selecting(stored: Frame, terms: Step): Step {
    const { request } = this;
    const sortsByDerived = request.criteria.some((criterion) =>
      criterion.by === "rows" || derivedColumns(request)!.has(criterion.name)
    );
    if (sortsByDerived || (request.offset === 0 && this.#limit === Infinity)) return terms;
    return this.#page ??= listedRows(new Execution(request, this.#limit, stored).ids().sort());
  }

  /** Scans as if there were no `sortBy`, which gives the right number of rows in any case. */
  scanUnsorted(offset = this.request.offset, limit = this.#limit): Scan {
    this.#scan = new Scan(this.frame, this.root, offset, limit);
    return this.#scan;
  }

  /** The rows of the result, in table order. */
  scan(): Scan {
    if (!this.isSorted || !isPaged(this.request)) return this.scanUnsorted();
    return new Scan(this.frame, listedRows(this.ids().sort()));
  }

  /** The rows of the result in its order, in a frame that has at least these columns. */
  scanInOrder(columns: readonly number[]): Scan {
    if (this.isSorted) return new Scan(this.toFrame(columns), ALL_ROWS);
    const scan = this.scanUnsorted();
    if (!this.#derivesInPart(columns)) return scan;
    return new Scan(this.#keepLazily(scan.toSelection()), ALL_ROWS);
  }

  /**
   * Like `scan`, but the columns are worked out only for its rows. Those keep their places, on
   * which the rounding of a sum depends.
   */
  scanToRead(columns: readonly number[], scan = this.scan()): Scan {
    if (!this.#derivesInPart(columns)) return scan;
    const { frame } = this;
    const selection = scan.toSelection();
    const slabs = frame.slabs.slice();
    for (const [index, offsets] of selection) {
      const { length, segments } = slabs[index];
      slabs[index] = { length, segments: segments.map((segment) => segment.onlyAt(offsets)) };
    }
    return new Scan(frame.with(frame.header, slabs), listedRows(idsOf(frame, selection)));
  }

  /** Whether one of the columns is derived, and the result may leave rows out. */
  #derivesInPart(columns: readonly number[]): boolean {
    const { request, frame: { header } } = this;
    const derived = derivedColumns(request);
    if (!derived || (request.terms.length === 0 && !isPaged(request))) return false;
    return columns.some((column) => derived.has(header.fields[column].name));
  }

  #keepLazily(selection: Selection): Frame {
    const slabs = selection.map(([slab, offsets]) => ({
      length: offsets.length,
      segments: this.frame.slabs[slab].segments.map((segment) => segment.pickLazily(offsets)),
    }));
    return new Frame(this.frame.header, slabs);
  }

  /** A frame that has the rows `ids`, with their positions in it, to read these columns from. */
  rowsToRead(columns: readonly number[], ids: Uint32Array): [Frame, Uint32Array] {
    if (ids.length === 0 || !this.#derivesInPart(columns)) return [this.frame, ids];
    const ascending = ids.slice().sort();
    const positions = new Uint32Array(this.frame.length);
    for (let i = 0; i < ascending.length; i++) positions[ascending[i]] = i;
    return [this.#keepLazily(selectionOf(this.frame, ascending)), ids.map((id) => positions[id])];
  }

  /** The positions of the result's rows, which may lie in memory from `lender`. */
  ids(lender?: Scratch): Uint32Array {
    const { request: { criteria, offset } } = this;
    if (!this.isSorted) return idsOf(this.frame, this.scanUnsorted().toSelection());
    const end = offset + this.#limit;
    const matches = this.scanUnsorted(0, Infinity);
    const ids = this.source.readOnly(() => sortMatches(matches, criteria, end, lender));
    return offset > 0 ? ids.slice(offset) : ids;
  }

  /** The result as a frame that shares dictionaries and whole slabs with the table. */
  toFrame(columns = this.shown): Frame {
    if (this.isSorted) {
      return withScratch((scratch) => {
        const [frame, ids] = this.rowsToRead(columns, this.ids(scratch));
        return gather(frame.project(columns), ids);
      });
    }
    return packRows(this.frame, this.scanUnsorted().lend(), columns);
  }

  /** The number of matches before paging. Call it after the page was read. */
  total(): number {
    const scan = this.#scan!;
    while (scan.visit()) continue;
    return scan.total;
  }

  /** Reports to `onQuery`. */
  finish(): void {
    const { mask, rowsScanned, slabsSkipped, total } = this.#scan!;
    mask.release();
    this.source.opts.onQuery?.({
      durationMs: performance.now() - this.#startedAt,
      rowsScanned,
      slabsSkipped,
      resultCount: Math.max(Math.min(total - this.request.offset, this.#limit), 0),
    });
  }
}

/** Runs a request on the current data, and reports it. */
export function execute<T>(
  request: Request,
  work: (execution: Execution) => T,
  atMost?: number,
): T {
  const started = new Execution(request, atMost);
  const result = work(started);
  started.finish();
  return result;
}
