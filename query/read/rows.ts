// The results that are row objects.
import { readerByID } from "../../columns/read/extract.ts";
import type { AnyRow } from "../../columns/read/row_reader.ts";
import type { Execution } from "../plan/execution.ts";

export function collectRows(execution: Execution): AnyRow[] {
  if (execution.isSorted) {
    return Array.from(execution.ids(), readerByID(execution.frame, execution.shown, true));
  }
  const read = execution.frame.header.reader(execution.shown, true);
  const rows: AnyRow[] = [];
  for (const scan = execution.scanUnsorted(); scan.next();) {
    const { slab: { segments }, start } = scan;
    const offsets = scan.mask.offsets();
    for (let i = 0; i < offsets.length; i++) {
      rows.push(read(segments, offsets[i], start + offsets[i]));
    }
  }
  return rows;
}

/** Evaluates each slab only when its rows are asked for. */
export function* iterateRows(execution: Execution): Generator<AnyRow, undefined> {
  const { frame, shown } = execution;
  try {
    if (execution.isSorted) {
      const read = readerByID(frame, shown, true);
      for (const id of execution.ids()) yield read(id);
      return;
    }
    const read = frame.header.reader(shown, true);
    for (const scan = execution.scanUnsorted(); scan.next();) {
      const { slab: { segments }, start } = scan;
      const offsets = scan.mask.offsets();
      for (let i = 0; i < offsets.length; i++) yield read(segments, offsets[i], start + offsets[i]);
    }
  } finally {
    execution.finish();
  }
}
