// Reports what the core adds to a browser bundle. Fails if that is too much, or holds a file format.
import { deepStrictEqual, ok } from "node:assert";
import { brotliCompressSync } from "node:zlib";
import * as esbuild from "esbuild";

/** About the size of Arquero, which is the aim. */
const AIM_BYTES = 70_000;
/** Expressions and verbs are methods of `Query`, and with them the core does not fit the aim. */
const MAX_BYTES = 90_000;

const { outputFiles: [bundle], metafile } = await esbuild.build({
  entryPoints: ["mod.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  platform: "browser",
  metafile: true,
  write: false,
});
await esbuild.stop();

const bytes = brotliCompressSync(bundle.contents).length;
console.log(`The core is ${bundle.contents.length} bytes minified, and ${bytes} with Brotli.`);
if (bytes > AIM_BYTES) console.log(`That is ${bytes - AIM_BYTES} over the aim of ${AIM_BYTES}.`);
ok(bytes <= MAX_BYTES, `expected at most ${MAX_BYTES} bytes with Brotli, found ${bytes}`);

function isOutsideCore(input: string): boolean {
  if (input.includes("node_modules/")) return !input.includes("node_modules/@thi.ng/");
  return input.startsWith("io/");
}

const intruders = Object.keys(metafile.inputs).filter(isOutsideCore);
ok(intruders.length === 0, `expected no file-format code in the core, found ${intruders}`);

// The figure means something only if the bundle is whole.
const { Table } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
const query = Table.from([{ n: 1 }, { n: 5 }, { n: 9 }]).query().where({ n: { gt: 2 } });
deepStrictEqual([query.sum("n"), query.explain().kernels], [14, "simd"]);
