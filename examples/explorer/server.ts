// Serves the flight explorer on loopback. Run it with `deno task explore [port]`.
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import type { Table } from "@colonnade/table";
import { readFlights } from "../flights.ts";
import { answer } from "./api.ts";

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** The page's script and style, with the table and the chart library in them. */
async function bundlePage(): Promise<string[]> {
  const entryPoints = [pathOf("page/main.ts"), pathOf("page/style.css")];
  const { outputFiles } = await esbuild.build({
    entryPoints,
    bundle: true,
    format: "esm",
    outdir: ".",
    write: false,
  });
  await esbuild.stop();
  return outputFiles.map(({ text }) => text);
}

export async function serve(table: Table, port: number): Promise<Deno.HttpServer<Deno.NetAddr>> {
  const [script, style] = await bundlePage();
  const html = await Deno.readTextFile(pathOf("page/index.html"));
  let snapshot = { revision: table.revision, bytes: table.toBytes() };

  return Deno.serve({ hostname: "127.0.0.1", port }, (request) => {
    const { hostname, pathname, searchParams } = new URL(request.url);
    // Another site could point a name of its own at this address.
    if (hostname !== "127.0.0.1" && hostname !== "localhost") {
      return new Response(null, { status: 403 });
    }

    // `/?plain` forbids WebAssembly, to show the plain kernels.
    const policy = `default-src 'self'; script-src 'self' ${
      searchParams.has("plain") ? "" : "'wasm-unsafe-eval'"
    }`;
    const send = (body: BodyInit, type: string) =>
      new Response(body, { headers: { "content-type": type, "content-security-policy": policy } });
    if (pathname === "/") return send(html, "text/html; charset=utf-8");
    if (pathname === "/main.js") return send(script, "text/javascript");
    if (pathname === "/style.css") return send(style, "text/css");
    if (pathname !== "/flights.cols") return answer(table, request);
    if (snapshot.revision !== table.revision) {
      snapshot = { revision: table.revision, bytes: table.toBytes() };
    }
    return send(snapshot.bytes, "application/octet-stream");
  });
}

if (import.meta.main) {
  await serve(await readFlights() as unknown as Table, Number(Deno.args[0] ?? 8000));
}
