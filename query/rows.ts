// The results that are row objects.
import type { AnyRow } from "../columns/row_reader.ts";
import type { Run } from "./run.ts";

function readerByID({ frame, columns }: Run): (id: number) => AnyRow {
  const read = frame.header.reader(columns, true);
  return (id) => {
    const slab = frame.locate(id);
    return read(frame.slabs[slab].segments, id - frame.starts[slab], id);
  };
}

export function collectRows(run: Run): AnyRow[] {
  if (run.isSorted) return Array.from(run.ids(), readerByID(run));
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
      const read = readerByID(run);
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
