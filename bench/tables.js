// Prints results as Markdown. A line is what a suite reported, with its `suite` and `runtime`.
const RUNTIME_NAMES = { deno: "Deno", bun: "Bun" };
const WORST_CELLS = 10;
/** Up to this many cells of the matrix are listed one by one. */
const FEW_CELLS = 48;
const PUBLIC_QUESTIONS = 15;

const round = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 9 });
const duration = (ms) =>
  ms >= 1 ? `${round(ms)} ms` : ms >= 1e-3 ? `${round(ms * 1e3)} µs` : `${round(ms * 1e6)} ns`;

function resultOf(line) {
  if (!line) return "";
  const { value, unit, must, atMost, ms, peerMs, error } = line;
  if (error) return `**failed**: ${error.split("\n")[0]}`;
  const fallsShort = must !== undefined && (atMost ? value > must : value < must);
  return [
    round(value) + unit,
    unit === "×" && atMost && "the cost",
    fallsShort && "**short**",
    ms !== undefined && `(${duration(ms)} / ${duration(peerMs)})`,
  ].filter(Boolean).join(" ");
}

const goalOf = (goal, { unit, atMost }) =>
  goal === undefined ? "" : `${atMost ? "≤" : "≥"} ${goal}${unit}`;
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

function printTable(title, lines) {
  if (lines.length === 0) return;
  const runtimes = [...new Set(lines.map(({ runtime }) => runtime))];
  const heading = [
    "Work",
    "Against",
    ...runtimes.map((each) => RUNTIME_NAMES[each]),
    "Must",
    "Aim",
  ];
  console.log(`\n### ${title}\n`);
  printRow(heading);
  printRow(heading.map(() => "---"));
  for (const row of Map.groupBy(lines, ({ work, peer }) => `${work}|${peer}`).values()) {
    const [first] = row;
    printRow([
      first.work,
      first.peer ?? "",
      ...runtimes.map((each) => resultOf(row.findLast(({ runtime }) => runtime === each))),
      goalOf(first.must, first),
      goalOf(first.aim, first),
    ]);
  }
}

function meanOf(work, cells, goals) {
  const logs = cells.reduce((sum, { value }) => sum + Math.log(value), 0);
  const { runtime, peer, unit } = cells[0];
  return { work, runtime, peer, unit, value: Math.exp(logs / cells.length), ...goals };
}

/** The geometric mean of all cells, and of those that share each word of their names. */
function meansOf(cells) {
  const byWord = [0, 1, 2, 3].flatMap((k) => [
    ...Map.groupBy(cells, ({ work }) => work.split(" ")[k]),
  ]);
  return [
    meanOf(`all ${cells.length} cells`, cells, { must: 2, aim: 5 }),
    ...byWord.filter(([, some]) => some.length < cells.length)
      .map(([word, some]) => meanOf(word, some)),
  ];
}

function printMatrix(lines, listsAll) {
  const cells = lines.filter(({ error }) => !error).map((line) => ({ ...line, must: 0.5, aim: 1 }));
  const byRuntime = Map.groupBy(cells, ({ runtime }) => runtime);
  const areFew = lines.length <= FEW_CELLS * byRuntime.size;
  if (listsAll || areFew) printTable("Matrix: cells", cells);
  printTable("Matrix: geometric means", [...byRuntime.values()].flatMap(meansOf));
  for (const [runtime, own] of areFew ? [] : byRuntime) {
    const worst = own.toSorted((a, b) => a.value - b.value).slice(0, WORST_CELLS);
    printTable(`Matrix: the worst cells on ${RUNTIME_NAMES[runtime]}`, worst);
  }
  printTable("Matrix: failures", lines.filter(({ error }) => error));
}

/** The geometric mean for each size and peer that has answered all of the public questions. */
function questionMeansOf(lines) {
  const variantOf = ({ work }) => /^(?:question|join) \d+(.*)/.exec(work)?.[1];
  const answers = lines.filter((line) => variantOf(line) && !line.error);
  const sets = Map.groupBy(answers, (line) => `${variantOf(line)}|${line.peer}|${line.runtime}`);
  return [...sets.values()].flatMap((set) => {
    const latest = [...new Map(set.map((line) => [line.work, line])).values()];
    if (latest.length < PUBLIC_QUESTIONS) return [];
    const goals = set[0].peer === "DuckDB" ? { must: 2, aim: 4 } : {};
    return meanOf(`all ${PUBLIC_QUESTIONS}${variantOf(set[0])}`, latest, goals);
  });
}

export function printResults(lines, listsAll) {
  for (const [suite, own] of Map.groupBy(lines, ({ suite }) => suite)) {
    if (suite === "matrix") printMatrix(own, listsAll);
    else printTable(suite[0].toUpperCase() + suite.slice(1), own);
    if (suite === "questions") printTable("Questions: geometric means", questionMeansOf(own));
  }
}
