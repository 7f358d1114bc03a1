// The first rows of an order, without sorting the rest.
import type { Block } from "../../columns/storage/block.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import {
  type Chosen,
  countOf,
  type Selection,
  selectionOf,
} from "../../columns/storage/selection.ts";
import { finishHash } from "../../internal/hash.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Cell } from "../../internal/scalars.ts";
import type { Scratch } from "../../internal/scratch.ts";
import type { Scan } from "../plan/scan.ts";
import { OPAQUE } from "../plan/step.ts";
import {
  type ByColumn,
  checkSortable,
  comparatorOf,
  type Criterion,
  isByColumn,
  type Ordering,
} from "./criteria.ts";
import { type Sieve, sieveOf } from "./cutoff.ts";
import { sortRows } from "./sort.ts";

/** A top-k pays while it keeps less than one row in this many. */
const TOP_SHARE = 16;
/** So few rows are cheaper to keep than to rule out. */
const SLACK = 32;

/** The positions of the first `needed` matches, sorted, as {@linkcode sortRows} gives them. */
export function sortMatches(
  scan: Scan,
  criteria: readonly Criterion[],
  needed: number,
  lender?: Scratch,
): Uint32Array {
  const pays = isByColumn(criteria[0]) && needed * TOP_SHARE <= scan.frame.length;
  const selection = pays ? contenders(scan, criteria, needed || 1) : scan.toSelection();
  return sortRows(scan.frame, selection, criteria, needed, lender);
}

/** A place in the order, up to which there are enough matches. */
class Cutoff {
  readonly #frame: Frame;
  readonly #columns: readonly ByColumn[];
  readonly cells: readonly Cell[];
  readonly #lastRow: number;
  readonly #sieves: Sieve[] = [];

  /** `cells` are for the first columns. Of rows that tie in them, those up to `lastRow` stay. */
  constructor(frame: Frame, columns: readonly ByColumn[], cells: Cell[], lastRow = frame.length) {
    this.#frame = frame;
    this.#columns = columns;
    this.cells = cells;
    this.#lastRow = lastRow;
  }

  /** Drops later rows from `mask`, whose rows tie with the cutoff in the columns before `level`. */
  narrow(slab: number, mask: Mask, level = 0): void {
    const tiesThatStay = this.#lastRow + 1 - this.#frame.starts[slab];
    if (level === this.cells.length) return mask.keepRange(0, tiesThatStay);
    // In the last column, the ties of most slabs all stay or all go.
    const isLast = level === this.cells.length - 1;
    this.#sift(slab, mask, level, !isLast || tiesThatStay > 0);
    if (mask.count <= SLACK || isLast && (tiesThatStay <= 0 || tiesThatStay >= mask.length)) return;
    const earlier = mask.copy();
    this.#sift(slab, earlier, level, false);
    mask.andNot(earlier.words);
    if (mask.count > 0) this.narrow(slab, mask, level + 1);
    mask.or(earlier.words);
    earlier.release();
  }

  #sift(slab: number, mask: Mask, level: number, withTies: boolean): void {
    const { header, slabs } = this.#frame;
    const { name, ordering } = this.#columns[level];
    const which = 2 * level + Number(withTies);
    this.#sieves[which] ??= sieveOf(header.field(name), ordering, this.cells[level], withTies);
    this.#sieves[which](slabs[slab].segments[header.position(name)].block, mask);
  }
}

/** A cell of the block that sorts early: the first, unless the block has NaN. */
function bestOf(block: Block, { descending, nullsFirst }: Ordering): Cell {
  return nullsFirst && block.nulls ? null : block.bounds?.[descending ? 1 : 0] ?? null;
}

function inTableOrder(selection: Chosen[]): Selection {
  return selection.sort(([a], [b]) => a - b);
}

/** The matches, less most that cannot be among the first `k`. */
function contenders(scan: Scan, criteria: readonly Criterion[], k: number): Selection {
  const { frame, mask } = scan;
  const firstComparator = criteria.findIndex((criterion) => !isByColumn(criterion));
  const isDecisive = firstComparator < 0;
  const columns = (isDecisive ? criteria : criteria.slice(0, firstComparator)) as ByColumn[];
  const [{ name, ordering }] = columns;
  const field = frame.header.field(name);
  checkSortable(field, ordering);

  // Promising slabs go first, so that the cutoff soon rules out the rest by their bounds. Others
  // are shuffled, or rows that come in reverse would each beat it. Users' code must see rows in order.
  const hasBounds = field.isSingle && !field.dictionary && !ordering.collator;
  const bests = frame.blocks(frame.header.position(name))
    .map((block) => hasBounds ? bestOf(block, ordering) : null);
  const slabs = [...bests.keys()];
  const compare = comparatorOf(ordering);
  if (scan.step.cost !== OPAQUE) {
    const shuffled = (slab: number) =>
      hasBounds && columns.length === 1 ? slab : finishHash(slab) >>> 0;
    slabs.sort((a, b) => compare(bests[a], bests[b]) || shuffled(a) - shuffled(b));
  }
  // Without terms, each slab has a match at its bound.
  let cutoff = hasBounds && scan.step.clauses!.length === 0 && k <= slabs.length
    ? new Cutoff(frame, columns, [bests[slabs[k - 1]]])
    : undefined;

  // Without bounds a cutoff is costly to prepare, so the first one thins the rows for the others.
  let coarse: Cutoff | undefined;
  const passed: Chosen[] = [];
  let leaders: Chosen[] = [];
  /** Gives the first `k` rows of `selection`, and makes the last of them the cutoff. */
  const cutTo = (selection: Selection) => {
    const ids = sortRows(frame, selection, columns, k);
    const last = ids[k - 1];
    const cells = columns.map(({ name }) =>
      frame.header.field(name).resolve(frame.get(frame.header.position(name), last))
    );
    cutoff = new Cutoff(frame, columns, cells, isDecisive ? last : undefined);
    return ids;
  };
  for (const slab of slabs) {
    scan.visit(slab);
    const best = bests[slab];
    if (hasBounds && cutoff && !Number.isNaN(best) && compare(best, cutoff.cells[0]) > 0) continue;
    // A sample of this size leaves about as many of the slab's other rows.
    const sample = Math.ceil(Math.sqrt(k * mask.count));
    if (!cutoff && 4 * sample < mask.count) cutTo([[slab, mask.offsets().slice(0, sample)]]);
    if (mask.count > 0) coarse?.narrow(slab, mask);
    if (mask.count > 0) cutoff?.narrow(slab, mask);
    if (mask.count === 0) continue;
    const chosen = scan.chosen();
    passed.push(chosen);
    leaders.push(chosen);
    if (countOf(leaders) < 3 * k + SLACK) continue;
    leaders = [...selectionOf(frame, cutTo(inTableOrder(leaders)).sort())];
    if (!hasBounds) coarse ??= new Cutoff(frame, columns, cutoff!.cells.slice(0, 1));
  }
  scan.index = slabs.length;
  // A comparator may prefer any of the rows that tie with the leaders.
  return inTableOrder(isDecisive ? leaders : passed);
}
