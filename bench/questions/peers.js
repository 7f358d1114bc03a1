// Polars and Arquero as peers of `raceDuck`. Each gives none where its data was not loaded.

/** `lazyOf(lazy, inOrder, i)` is the query. As with DuckDB, only the check asks for our order. */
export function polarsPeer(frame, lazyOf) {
  if (!frame) return [];
  function ordered() {
    const found = lazyOf(frame.lazy(), true, 0).collectSync();
    const columns = found.getColumns();
    return {
      length: found.height,
      rowAt: (i) => found.row(i),
      columnAt: (k) => columns[k].toArray(),
    };
  }
  return [{ name: "Polars", run: (i) => lazyOf(frame.lazy(), false, i).collectSync(), ordered }];
}

/** Arquero takes seconds, so the run that is checked is its one sample. `arrange` is not timed. */
export function arqueroPeer(columns, work, arrange = (result) => result) {
  if (!columns) return [];
  let ms;
  function ordered() {
    const started = performance.now();
    const result = work(columns).reify();
    ms = performance.now() - started;
    const found = arrange(result).reify();
    const arrays = found.columnNames().map((name) => found.array(name));
    return {
      length: found.numRows(),
      rowAt: (i) => arrays.map((array) => array[i] ?? null),
      columnAt: (k) => arrays[k],
    };
  }
  return [{ name: "Arquero", run: { measured: () => ms }, ordered }];
}
