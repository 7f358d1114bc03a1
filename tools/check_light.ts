// Checks that the core is small, and runs with no permission, no generated code and no WebAssembly.
import { deepStrictEqual, ok } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { brotliCompressSync } from "node:zlib";
import * as esbuild from "esbuild";
import { minify } from "terser";
import { run } from "./run.ts";

const MAX_BYTES = 35_000;

const deno = Deno.execPath();

/** Prints the sizes of a bundle of `Table` alone, and returns that after Terser and Brotli. */
async function measure(build: string, specifier: string): Promise<number> {
  const { outputFiles: [bundle], metafile } = await esbuild.build({
    stdin: { contents: `export { Table } from "${specifier}";`, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    // Without the paths of tsconfig.json, the package's name resolves as it does for its users.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    metafile: true,
    write: false,
  });
  const isForeign = (input: string) =>
    /(^|\/)io\//.test(input) || (input.includes("node_modules") && !input.includes("@thi.ng"));
  deepStrictEqual(Object.keys(metafile.inputs).filter(isForeign), []);

  const { code } = await minify(bundle.text, { module: true, compress: { passes: 2 } });
  const { Table } = await import(`data:text/javascript,${encodeURIComponent(code!)}`);
  const query = Table.from([{ n: 1 }, { n: 5 }, { n: 9 }]).query().where({ n: { gt: 2 } });
  deepStrictEqual([query.sum("n"), query.explain().kernels], [14, "simd"]);

  const [withTerser, without] = [code!, bundle.text].map((text) => brotliCompressSync(text).length);
  console.log(`${build}: ${withTerser} bytes with Terser and Brotli, ${without} without Terser.`);
  return withTerser;
}

/** Runs the tests that use only the public API on the browser build. */
async function testBrowserBuild(): Promise<string> {
  const urlOf = (path: string) => pathToFileURL(resolve(path)).href;
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const { imports } = JSON.parse(readFileSync("deno.json", "utf8"));
  for (const entry of Object.keys(exports)) {
    imports[`@colonnade/table${entry.slice(1)}`] = urlOf(exports[entry].browser);
  }
  imports[urlOf("internal/limits.ts")] = urlOf("dist/browser/internal/limits.js");
  await Deno.writeTextFile("dist/browser_imports.json", JSON.stringify({ imports }));

  const tests = readdirSync("tests").map((name) => `tests/${name}`)
    .filter((path) =>
      path.endsWith(".test.js") && !readFileSync(path, "utf8").includes('from "../')
    );
  const flags = ["-A", "--no-check", "--no-lock", "--import-map=dist/browser_imports.json"];
  return (await run(".", deno, "test", ...flags, ...tests)).trim().split("\n").at(-1)!;
}

await run(".", deno, "run", "-A", "tools/shorten_names.ts", "dist/browser");
const bytes = await measure("The browser build", "@colonnade/table");
await measure("The source", "./mod.ts");
await esbuild.stop();
ok(bytes <= MAX_BYTES, `the limit for the browser build is ${MAX_BYTES}`);
console.log(`Tests of the browser build: ${await testBrowserBuild()}`);

const lockedDown = "--v8-flags=--disallow-code-generation-from-strings,--jitless";
console.log(await run(".", deno, "run", "--no-prompt", lockedDown, "tests/locked_down.js"));
