// The results that are row objects.
import { readerByID } from "../columns/extract.ts";
import type { AnyRow } from "../columns/row_reader.ts";
import type { Run } from "./run.ts";

export function collectRows(run: Run): AnyRow[] {
  if (run.isSorted) return Array.from(run.ids(), readerByID(run.frame, run.columns, true));
  const read = run.frame.header.reader(run.columns, true);
  const rows: AnyRow[] = [];
  for (const scan = run.scanUnsorted(); scan.next();) {
    const { slab: { segments }, start } = scan;
    const offsets = scan.mask.offsets();
    for (let i = 0; i < offsets.length; i++) {
      rows.push(read(segments, offsets[i], start + offsets[i]));
    }
  }
  return rows;
}

/** Evaluates each slab only when its rows are asked for. */
export function* iterateRows(run: Run): Generator<AnyRow, undefined> {
  const ids = run.isSorted && run.ids();
  try {
    if (ids) {
      const read = readerByID(run.frame, run.columns, true);
      for (const id of ids) yield read(id);
      return;
    }
    const read = run.frame.header.reader(run.columns, true);
    for (const scan = run.scanUnsorted(); scan.next();) {
      const { slab: { segments }, start } = scan;
      for (const offset of scan.mask.offsets()) yield read(segments, offset, start + offset);
    }
  } finally {
    run.finish(undefined);
  }
}
