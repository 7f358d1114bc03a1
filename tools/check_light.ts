// Checks that the core is small, and runs with no permission, no generated code and no WebAssembly.
import { deepStrictEqual, ok } from "node:assert";
import { brotliCompressSync } from "node:zlib";
import * as esbuild from "esbuild";
import { run } from "./run.ts";

/** The goal is 35,000 (see docs/benchmarks.md). Until it is met, this keeps the bundle from growing. */
const MAX_BYTES = 46_000;

const { outputFiles: [bundle], metafile } = await esbuild.build({
  stdin: { contents: 'export { Table } from "./mod.ts";', resolveDir: "." },
  bundle: true,
  minify: true,
  format: "esm",
  metafile: true,
  write: false,
});
await esbuild.stop();

const { length } = brotliCompressSync(bundle.contents);
console.log(`A bundle of Table: ${bundle.contents.length} bytes minified, ${length} with Brotli.`);
ok(length <= MAX_BYTES, `the limit is ${MAX_BYTES}`);
const isForeign = (input: string) =>
  input.startsWith("io/") || (input.includes("node_modules") && !input.includes("@thi.ng"));
deepStrictEqual(Object.keys(metafile.inputs).filter(isForeign), []);

const lockedDown = "--v8-flags=--disallow-code-generation-from-strings,--jitless";
console.log(
  await run(".", Deno.execPath(), "run", "--no-prompt", lockedDown, "tests/locked_down.js"),
);
