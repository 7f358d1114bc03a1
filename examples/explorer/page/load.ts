import { Table } from "@colonnade/table";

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

export async function loadFlights(progress: HTMLProgressElement): Promise<Table> {
  return Table.fromBytes(await download("flights.cols", progress));
}
