// Runs the suites on Deno and on Bun, and prints one Markdown table for each.
// Usage: deno task bench [suite] [pattern for the work] [--deno | --bun]
import { cpus } from "node:os";

const SUITES = ["core", "analytics", "writes", "formats", "scale"];
const COMMANDS = {
  deno: ["run", "-A", "--v8-flags=--expose-gc,--max-old-space-size=8000"],
  bun: ["x", "-A", "-y", "--allow-scripts", "bun@1.5.0"],
};

const [suite, pattern = ""] = Deno.args.filter((argument) => !argument.startsWith("--"));
const chosen = Object.keys(COMMANDS).filter((runtime) => Deno.args.includes(`--${runtime}`));
const runtimes = chosen.length > 0 ? chosen : Object.keys(COMMANDS);

async function linesOf(runtime, suite) {
  const args = [...COMMANDS[runtime], `suites/${suite}.js`, pattern];
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: import.meta.dirname,
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`${suite} failed on ${runtime}`);
  return new TextDecoder().decode(stdout).split("\n").filter(Boolean).map((line) =>
    JSON.parse(line)
  );
}

const round = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 9 });
const duration = (ms) =>
  ms >= 1 ? `${round(ms)} ms` : ms >= 1e-3 ? `${round(ms * 1e3)} µs` : `${round(ms * 1e6)} ns`;

function resultOf({ value, unit, must, atMost, ms, peerMs }) {
  const fallsShort = must !== undefined && (atMost ? value > must : value < must);
  const times = ms === undefined ? "" : ` (${duration(ms)} / ${duration(peerMs)})`;
  return `${round(value)}${unit}${unit === "×" && atMost ? " the cost" : ""}${
    fallsShort ? " **short**" : ""
  }${times}`;
}

const goalOf = (goal, { unit, atMost }) =>
  goal === undefined ? "" : `${atMost ? "≤" : "≥"} ${goal}${unit}`;
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Deno ${Deno.version.deno}`);
for (const name of suite ? [suite] : SUITES) {
  const results = [];
  for (const runtime of runtimes) results.push(await linesOf(runtime, name));
  console.log(`\n### ${name[0].toUpperCase()}${name.slice(1)}\n`);
  const heading = [
    "Work",
    "Against",
    ...runtimes.map((runtime) => runtime === "deno" ? "Deno" : "Bun"),
    "Must",
    "Aim",
  ];
  printRow(heading);
  printRow(heading.map(() => "---"));
  results[0].forEach((line, i) => {
    printRow([
      line.work,
      line.peer ?? "",
      ...results.map((lines) => resultOf(lines[i])),
      goalOf(line.must, line),
      goalOf(line.aim, line),
    ]);
  });
}
