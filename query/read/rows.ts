// The results that are row objects.
import { readerByID } from "../../columns/read/extract.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import type { Run } from "../plan/execution.ts";

export function collectRows(run: Run): AnyRow[] {
  if (run.isSorted) return Array.from(run.ids(), readerByID(run.frame, run.shown, true));
  const read = run.frame.header.reader(run.shown, true);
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
  const read = readerByID(run.frame, run.shown, true);
  const ids = run.isSorted && run.ids();
  try {
    if (ids) { for (const id of ids) yield read(id); }
    else {
      for (const scan = run.scanUnsorted(); scan.next();) {
        for (const offset of scan.mask.offsets()) yield read(scan.start + offset);
      }
    }
  } finally {
    run.finish();
  }
}
