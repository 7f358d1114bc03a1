import { FLAG_DICT, Table } from "@colonnade/table";
import { binOf, type Bins } from "./histogram.ts";

export const BINS: Record<string, Bins> = {
  hour: { start: 0, width: 1, count: 24 },
  delay: { start: -60, width: 10, count: 30 },
  distance: { start: 0, width: 100, count: 30 },
};

async function download(url: string, progress: HTMLProgressElement): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  progress.max = Number(response.headers.get("content-length"));
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      progress.value += chunk.length;
      next.enqueue(chunk);
    },
  });
  return await new Response(response.body!.pipeThrough(counter)).arrayBuffer();
}

/** The flights, with a column of bins for each histogram. Dictionary columns count fastest. */
export async function loadFlights(progress: HTMLProgressElement): Promise<Table> {
  const stored = Table.fromBytes(await download("flights.cols", progress));
  const columns = stored.query().toColumns();
  const values: Record<string, ArrayLike<number>> = {
    ...columns,
    hour: columns.date.map((date: Date) => date.getUTCHours()),
  };
  const flights = new Table(stored.schema);
  for (const [name, bins] of Object.entries(BINS)) {
    flights.addColumn(`${name} bin`, { type: "num", flags: FLAG_DICT });
    columns[`${name} bin`] = new Uint8Array(stored.length).map((_, row) =>
      binOf(bins, values[name][row])
    );
  }
  flights.addBatch(columns);
  return flights;
}
