// Every operation on every sort of column. A cell is named like "group2 date skewed nulls".
import { isWanted } from "../harness.js";
import { load, SUBJECTS } from "../matrix/data.js";
import { OPERATIONS } from "../matrix/operations.js";
import { raceDuck } from "../versus.js";

/** Short, since there are some 800 cells. */
const BUDGET_MS = 45;

function cellsOf(subject) {
  const { type, spread, hasNulls, kind } = subject;
  return Object.entries(OPERATIONS)
    .filter(([, { skips }]) => !skips?.includes(kind))
    .map(([operation, { plan, needs = [] }]) => {
      const work = `${operation} ${type} ${spread} ${hasNulls ? "nulls" : "full"}`;
      return { work, subject, plan, needs };
    });
}

for (const subjects of SUBJECTS) {
  const cells = subjects.flatMap(cellsOf).filter(({ work }) => isWanted(work));
  if (cells.length === 0) continue;
  const used = new Set(cells.map(({ subject }) => subject));
  const table = await load([...used], cells.flatMap(({ needs }) => needs));
  for (const { work, subject, plan } of cells) {
    await raceDuck(work, await plan(table, subject), { budget: BUDGET_MS });
  }
}
