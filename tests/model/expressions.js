// Random expressions on a story's columns, beside the same in plain JavaScript.
import { same } from "../support.js";
import { identical } from "./reads.js";

const strict = (work) => (...values) => values.includes(null) ? null : work(...values);
const not = strict((a) => !a);
const or = (a, b) => a || b ? true : a === null || b === null ? null : false;

const ARITHMETIC = {
  add: strict((a, b) => a + b),
  mul: strict((a, b) => a * b),
  div: strict((a, b) => a / b),
  orElse: (a, b) => a ?? b,
};
const COMPARISONS = {
  eq: strict((a, b) => [a].includes(b)),
  ne: strict((a, b) => ![a].includes(b)),
  gt: strict((a, b) => a > b),
  gte: strict((a, b) => a >= b),
  lt: strict((a, b) => a < b),
  lte: strict((a, b) => a <= b),
};
const JUNCTIONS = { or, and: (a, b) => not(or(not(a), not(b))) };

function call(dice, methods, left, right) {
  const [name, work] = dice.pick(Object.entries(methods));
  return {
    build: (c) => left.build(c)[name](right.build(c)),
    of: (row) => work(left.of(row), right.of(row)),
  };
}

const column = (name) => ({ build: (c) => c[name], of: (row) => row[name] });
const value = (given) => ({ build: () => given, of: () => given });

export function checkExpressions(dice, table, { columns, rows }) {
  // Any column passes through a choice unchanged.
  const { name } = dice.pick(columns);
  const copies = table.query().derive((c) => ({ copy: c[name].orElse(c[name]) })).select("copy");
  identical(copies.toArray().map((row) => row.copy), rows.map((row) => row[name]));
  const present = rows.filter((row) => row[name] !== null).length;
  same(table.query().where((c) => c[name].eq(c[name])).count(), present);

  const numeric = columns.filter(({ isSingle, spec }) =>
    isSingle && /^(num|[uif](8|16|32)|f64)$/.test(spec.type)
  );
  if (numeric.length === 0) return;
  const operand = () => dice.oneIn(2) ? value(dice.pick([0, 1, -2.5, 100, NaN, null])) : number();
  const number = () =>
    dice.oneIn(4) ? call(dice, ARITHMETIC, number(), operand()) : column(dice.pick(numeric).name);
  const condition = () => {
    const inner = dice.oneIn(4)
      ? call(dice, JUNCTIONS, condition(), condition())
      : call(dice, COMPARISONS, number(), operand());
    if (!dice.oneIn(3)) return inner;
    return { build: (c) => inner.build(c).not(), of: (row) => not(inner.of(row)) };
  };

  const [filter, x, flag] = [condition(), number(), condition()];
  const query = table.query().where(filter.build)
    .derive((c) => ({ x: x.build(c), flag: flag.build(c) })).select("x", "flag");
  const expected = rows.flatMap((row, i) =>
    filter.of(row) ? { x: x.of(row), flag: flag.of(row), __row: i } : []
  );
  identical(query.toArray(), expected);
}
