// Joins of two queries of the table, compared with nested loops.
import { identical } from "./reads.js";
import { randomQuery } from "./terms.js";
import { equal } from "./values.js";

const MAX_ROWS = 40;
const isNumeric = (value) => ["number", "bigint"].includes(typeof value);
const match = (a, b) =>
  a !== null && (equal(a, b) || (isNumeric(a) && isNumeric(b) && a >= b && a <= b));

export function checkJoin(dice, table, model) {
  const singles = model.columns.filter((column) => column.isSingle && column.base !== "boxed");
  if (singles.length === 0) return;
  const how = dice.pick(["inner", "left", "right", "full", "semi", "anti"]);
  const keepsRight = how === "right" || how === "full";
  const leftKeys = [...new Set([dice.pick(singles), ...dice.list(1, () => dice.pick(singles))])];
  // A right key of another type may not fit the left one's column.
  const suits = (a, b) => a.base === b.base || (!keepsRight && a.isSummable && b.isSummable);
  const keys = leftKeys.map((a) => [a.name, dice.pick(singles.filter((b) => suits(a, b))).name]);
  const names = model.columns.filter((column) => !column.width).map(({ name }) => name);

  const [left, right] = [0, 1].map(() => {
    const { build, page } = randomQuery(dice, model);
    const query = build(table).select(...names);
    return {
      side: page.length > MAX_ROWS ? query.toTable().query().limit(MAX_ROWS) : query,
      rows: page.slice(0, MAX_ROWS).map((i) => ({ ...model.rows[i] })),
    };
  });
  const isPaired = how !== "semi" && how !== "anti";
  const added = isPaired ? names.filter((name) => keys.every(([, key]) => key !== name)) : [];
  const rowOf = (a, b) => [
    ...names.map((name) => a ? a[name] : b[keys.find(([key]) => key === name)?.[1]] ?? null),
    ...added.map((name) => b ? b[name] : null),
  ];
  const lone = new Set(right.rows);
  const expected = left.rows.flatMap((a) => {
    const matches = right.rows.filter((b) => keys.every(([x, y]) => match(a[x], b[y])));
    for (const b of matches) lone.delete(b);
    if (matches.length === 0) return ["left", "full", "anti"].includes(how) ? [rowOf(a)] : [];
    return how === "anti" ? [] : matches.slice(0, isPaired ? undefined : 1).map((b) => rowOf(a, b));
  });
  if (keepsRight) expected.push(...[...lone].map((b) => rowOf(undefined, b)));

  const joined = left.side.join(right.side, { on: Object.fromEntries(keys), how, suffix: "→" });
  const shown = [...names, ...added.map((name) => `${name}→`)];
  identical([...joined].map((row) => shown.map((name) => row[name])), expected);
}
