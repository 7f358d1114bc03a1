// Runs the suites on Deno and on Bun, and prints Markdown tables. docs/benchmarks.md has the usage.
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { printResults } from "./tables.js";

const SUITES = [
  "matrix",
  "questions",
  "text",
  "inferred",
  "core",
  "analytics",
  "writes",
  "store",
  "formats",
  "scale",
];
const COMMANDS = {
  deno: ["run", "-A", "--v8-flags=--expose-gc,--max-old-space-size=8000"],
  bun: ["x", "-A", "-y", "--allow-scripts", "bun@1.5.0"],
};

const { values: flags, positionals: [named, pattern = ""] } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    deno: { type: "boolean" },
    bun: { type: "boolean" },
    cells: { type: "boolean" },
    save: { type: "string" },
    print: { type: "string" },
  },
});

/** `deno task` changes folder, and notes where it was called. */
const fromCaller = (path) => resolve(Deno.env.get("INIT_CWD") ?? ".", path);
const parseLines = (text) => text.split("\n").filter(Boolean).map((line) => JSON.parse(line));

async function linesOf(runtime, suite) {
  const library = Deno.env.get("BENCH_LIBRARY");
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: [...COMMANDS[runtime], `suites/${suite}.js`, pattern],
    cwd: import.meta.dirname,
    env: library ? { BENCH_LIBRARY: fromCaller(library) } : {},
    stderr: "inherit",
  }).output();
  if (!success) {
    console.error(`${suite} failed on ${runtime}`);
    Deno.exitCode = 1;
  }
  return parseLines(new TextDecoder().decode(stdout)).map((line) => ({ suite, runtime, ...line }));
}

async function run(suites) {
  const unknown = suites.find((suite) => !SUITES.includes(suite));
  if (unknown) throw new Error(`expected one of ${SUITES.join(", ")}, found ${unknown}`);
  const chosen = Object.keys(COMMANDS).filter((runtime) => flags[runtime]);
  const runtimes = chosen.length > 0 ? chosen : Object.keys(COMMANDS);
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Deno ${Deno.version.deno}`);
  for (const suite of suites) {
    const lines = [];
    for (const runtime of runtimes) lines.push(...await linesOf(runtime, suite));
    if (lines.length === 0) console.error(`${suite} reported nothing for /${pattern}/`);
    if (flags.save) {
      const text = lines.map((line) => `${JSON.stringify(line)}\n`).join("");
      await Deno.writeTextFile(fromCaller(flags.save), text, { append: true });
    }
    printResults(lines, flags.cells);
  }
}

if (flags.print) {
  printResults(parseLines(await Deno.readTextFile(fromCaller(flags.print))), flags.cells);
} else await run(named?.split(",") ?? SUITES);
