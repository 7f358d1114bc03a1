import { gather } from "../columns/extract.ts";
import { Frame } from "../columns/frame.ts";
import { idsOf, keepRows } from "../columns/selection.ts";
import { mergeThinSlabs } from "../columns/slab.ts";
import { Fold } from "./logic.ts";
import { Plan } from "./plan.ts";
import type { Request } from "./request.ts";
import { Scan } from "./scan.ts";
import { sortMatches } from "./sort/sort.ts";
import { ListedRows } from "./terms/position.ts";

const ALL_ROWS = new Fold([]);

/** One execution of a request. The terms are evaluated once, through one of its methods. */
export class Run {
  readonly request: Request;
  readonly frame: Frame;
  readonly plan: Plan;
  /** The columns of result rows. */
  readonly columns: readonly number[];
  readonly #limit: number;
  readonly #startedAt: number;
  #scan: Scan | undefined;

  /** `atMost` cuts the page short, for those who need only its first rows. */
  constructor(request: Request, frame: Frame = request.source.frame, atMost = Infinity) {
    this.#startedAt = request.source.onQuery ? performance.now() : 0;
    this.request = request;
    this.frame = frame;
    this.plan = new Plan(request, frame);
    this.columns = request.names ? frame.header.positions(request.names) : frame.header.all;
    this.#limit = Math.min(request.limit, atMost);
  }

  get isSorted(): boolean {
    return this.request.criteria.length > 0;
  }

  /** Scans as if there were no `sortBy`, which gives the right number of rows in any case. */
  scanUnsorted(offset = this.request.offset, limit = this.#limit): Scan {
    return this.#scan = new Scan(this.request.source, this.frame, this.plan.root, offset, limit);
  }

  /** The rows of the result, in table order. */
  scan(): Scan {
    if (!this.isSorted || !this.request.isPaged) return this.scanUnsorted();
    return new Scan(this.request.source, this.frame, new ListedRows(this.ids().sort()));
  }

  /** The rows of the result in its order, in a frame that has at least these columns. */
  scanInOrder(columns: readonly number[]): Scan {
    if (!this.isSorted) return this.scanUnsorted();
    return new Scan(this.request.source, this.toFrame([...new Set(columns)]), ALL_ROWS);
  }

  ids(): Uint32Array {
    if (!this.isSorted) return idsOf(this.frame, this.scanUnsorted().toSelection());
    const { source, criteria, offset } = this.request;
    const end = offset + this.#limit;
    const matches = this.scanUnsorted(0, Infinity);
    const ids = source.readOnly(() => sortMatches(matches, criteria, end));
    return offset > 0 || end < ids.length ? ids.slice(offset, end) : ids;
  }

  /** The result as a frame that shares dictionaries and whole slabs with the table. */
  toFrame(columns = this.columns): Frame {
    if (this.isSorted) return gather(this.frame.project(columns), this.ids());
    const { header, slabs } = keepRows(this.frame, this.scanUnsorted().toSelection(), columns);
    return new Frame(header, mergeThinSlabs(slabs));
  }

  /** The number of matches before paging. Call it after the page was read. */
  total(): number {
    const scan = this.#scan!;
    while (scan.advance());
    return scan.total;
  }

  /** Reports to `onQuery`, and hands `result` back. */
  finish<T>(result: T): T {
    const scan = this.#scan!;
    const { source, offset } = this.request;
    scan.mask.release();
    source.onQuery?.({
      durationMs: performance.now() - this.#startedAt,
      rowsScanned: scan.rowsScanned,
      slabsSkipped: scan.slabsSkipped,
      resultCount: Math.max(Math.min(scan.total - offset, this.#limit), 0),
    });
    return result;
  }
}

/** Runs a request on the current data, and reports it. */
export function run<T>(request: Request, work: (run: Run) => T, atMost?: number): T {
  const started = new Run(request, undefined, atMost);
  return started.finish(work(started));
}
