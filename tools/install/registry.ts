import { createHash } from "node:crypto";
import manifest from "../../package.json" with { type: "json" };

/** An npm registry on loopback that has one package: this tarball. */
export function serveRegistry(tarball: Uint8Array<ArrayBuffer>): Deno.HttpServer<Deno.NetAddr> {
  const { name, version } = manifest;
  const integrity = `sha512-${createHash("sha512").update(tarball).digest("base64")}`;
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { origin, pathname } = new URL(request.url);
    if (pathname === "/package.tgz") return new Response(tarball);
    if (decodeURIComponent(pathname) !== `/${name}`) return new Response(null, { status: 404 });
    const dist = { tarball: `${origin}/package.tgz`, integrity };
    return Response.json({
      name,
      "dist-tags": { latest: version },
      versions: { [version]: { ...manifest, dist } },
    });
  });
}
