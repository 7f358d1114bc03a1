// Random terms: each has `add(query, merge)` for the engine, and `passes(row, i)` for the model.
import { inRange, matchRegExp, startsWith } from "@colonnade/table";
import { coin, compare } from "./values.js";

const hasRanges = (column) => column.isOrdered && !column.isTuple;

/** `operand`, or as often another form that stands for it. */
export function disguised(dice, column, operand) {
  if (Array.isArray(operand) && column.isNumber) {
    return operand.map((part) => disguised(dice, column, part));
  }
  if (dice.oneIn(2)) return operand;
  if (operand instanceof Date) return operand.toISOString();
  if (column.isNumber && Number.isInteger(operand)) return BigInt(operand);
  if (typeof operand !== "bigint") return operand;
  const nearest = Number(operand);
  return nearest < operand || nearest > operand ? operand : nearest;
}

/** The end of a range, which for numbers need not be a value that the column can hold. */
function randomBound(dice, column) {
  return column.isSummable && dice.oneIn(4)
    ? dice.pick([1.5, -0.5, 2 ** 53, 2n ** 53n + 1n, 2 ** 64, -(10n ** 400n)])
    : column.value(dice);
}

function within(column, value, operator, bound) {
  if (value === null) return false;
  if (Number.isNaN(value) || Number.isNaN(bound)) return false;
  const order = compare(column.sortKey(value), column.sortKey(bound));
  return { gt: order > 0, gte: order >= 0, lt: order < 0, lte: order <= 0 }[operator];
}

/** Mostly a few operands, and now and then enough for a table of them. */
const operandsFor = (dice, column) =>
  dice.list(dice.oneIn(4) ? dice.pick([12, 40, 300]) : 3, () => column.operand(dice));

function equality({ dice, column }) {
  const method = dice.pick(["or", "where", "and", "nor", "whereNot", "nand"]);
  const operands = operandsFor(dice, column);
  const isBare = operands.length === 1 && column.base !== "json" && dice.oneIn(2);
  const given = operands.map((operand) => disguised(dice, column, operand));
  const inverts = method.startsWith("n") || method === "whereNot";
  return {
    add: (query, merge) => query[method](column.name, isBare ? given[0] : given, merge),
    passes(row) {
      const holds = (operand) => column.holds(row[column.name], operand);
      const found = method.endsWith("and") ? operands.every(holds) : operands.some(holds);
      return (found && operands.length > 0) !== inverts;
    },
  };
}

function valueRange({ dice, column }) {
  if (!hasRanges(column)) return undefined;
  const [min, max] = [0, 1].map(() => dice.oneIn(4) ? undefined : randomBound(dice, column));
  const given = [min, max].map((bound) => disguised(dice, column, bound));
  return {
    add: (query, merge) => query.valueRange(column.name, ...given, merge),
    passes: ({ [column.name]: value }) =>
      value !== null && (min === undefined || within(column, value, "gte", min)) &&
      (max === undefined || within(column, value, "lte", max)),
  };
}

function builtIn({ dice, column }) {
  const bound = () => {
    const value = disguised(dice, column, column.scalar(dice));
    const isComparable = typeof value !== "boolean" &&
      (typeof value !== "object" || value instanceof Date);
    return isComparable && !dice.oneIn(6) ? value : dice.pick([0.5, -1, 2, "a", 2n ** 53n + 1n]);
  };
  const predicate = dice.pick([
    () => inRange(bound(), bound()),
    () => inRange(bound(), bound()),
    () => startsWith(dice.pick(["", "a", "k1", "\uffff", "a\uffff", "\ud83d"])),
    () => matchRegExp(dice.pick([/a/g, /^$/, /k\d$/y])),
  ])();
  return {
    add: (query, merge) => query.matchColumn(column.name, predicate, merge),
    passes: (row) => predicate(row[column.name]),
  };
}

function callback({ dice, column: { name }, calls }) {
  const salt = dice.below(100);
  const [method, subject, view] = dice.pick([
    ["matchColumn", [name], (row) => row[name]],
    ["matchPartialRow", [[name]], (row) => ({ [name]: row[name] })],
    ["matchRow", [], (row) => row],
  ]);
  const log = { engine: [], model: [] };
  calls.push(log);
  const answer = (seen, value) => (seen.push(value), coin(value, salt));
  return {
    add: (query, merge) => query[method](...subject, (value) => answer(log.engine, value), merge),
    passes: (row) => answer(log.model, view(row)),
  };
}

function rowRange({ dice, model }) {
  const start = dice.position(model.rows.length);
  const end = dice.oneIn(4) ? undefined : dice.position(model.rows.length);
  return {
    add: (query, merge) => query.rowRange(start, end, merge),
    passes: (_, i) => i >= start && i < (end ?? Infinity),
  };
}

const TEXT_METHODS = { startsWith: "startsWith", endsWith: "endsWith", contains: "includes" };
const OPERATORS = ["eq", "ne", "in", "notIn", "all", "gt", "gte", "lt", "lte"];

/** An operator, its operand, and whether a value passes. */
function condition(dice, column, ignoreCase) {
  const given = (operand) => disguised(dice, column, operand);
  if ((column.base === "str" || column.base === "json") && dice.oneIn(2)) {
    const operator = dice.pick(Object.keys(TEXT_METHODS));
    const text = dice.pick(["", "a", "k", "B", "1", "Ü", "\ude00"]);
    const folded = (each) => ignoreCase ? each.toLowerCase() : each;
    const finds = (each) =>
      typeof each === "string" && folded(each)[TEXT_METHODS[operator]](folded(text));
    return [operator, text, (value) => column.isTuple ? value?.some(finds) : finds(value)];
  }
  const operator = dice.pick(OPERATORS);
  if (/^[gl]t/.test(operator) && hasRanges(column)) {
    const bound = randomBound(dice, column);
    return [operator, given(bound), (value) => within(column, value, operator, bound)];
  }
  if (["in", "notIn", "all"].includes(operator)) {
    const list = operandsFor(dice, column);
    return [operator, list.map(given), (value) => {
      const held = list.filter((operand) => column.holds(value, operand)).length;
      return operator === "all"
        ? held > 0 && held === list.length
        : held > 0 === (operator === "in");
    }];
  }
  const operand = column.operand(dice);
  const isEqual = operator !== "ne";
  const passes = (value) => column.holds(value, operand) === isEqual;
  return [isEqual ? "eq" : "ne", given(operand), passes];
}

/** `$or`, `$and` or `$not`, its operand, and whether a row passes. */
function junction(dice, model, depth) {
  const part = () => randomFilter(dice, model, dice.pick(model.columns), depth + 1);
  const key = dice.pick(["$or", "$or", "$and", "$not"]);
  if (key === "$not") {
    const { conditions, passes } = part();
    return [key, conditions, (row) => !passes(row)];
  }
  const parts = key === "$or" ? dice.list(3, part) : [part(), ...dice.list(1, part)];
  const passes = (row) => parts[key === "$or" ? "some" : "every"]((each) => each.passes(row));
  return [key, parts.map(({ conditions }) => conditions), passes];
}

function randomFilter(dice, model, column, depth = 0) {
  const checks = [];
  const conditions = {};
  if (depth < 3 && dice.oneIn(2)) {
    const [key, operand, passes] = junction(dice, model, depth);
    conditions[key] = operand;
    if (dice.oneIn(2)) return { conditions, passes };
    checks.push(passes);
  }
  for (const each of new Set([column, ...dice.list(1, () => dice.pick(model.columns))])) {
    const ignoreCase = dice.oneIn(2);
    const drawn = dice.pick([[0], [0, 1]]).map(() => condition(dice, each, ignoreCase));
    const chosen = new Map(drawn.map((parts) => [parts[0], parts]));
    conditions[each.name] = Object.fromEntries(chosen.values());
    if (drawn.some(([operator]) => operator in TEXT_METHODS)) {
      conditions[each.name].ignoreCase = ignoreCase;
    }
    for (const [, , check] of chosen.values()) checks.push((row) => check(row[each.name]));
  }
  return { conditions, passes: (row) => checks.every((check) => check(row)) };
}

function filter({ dice, model, column }) {
  const { conditions, passes } = randomFilter(dice, model, column);
  const inverts = dice.oneIn(3);
  return {
    add: (query, merge) => query[inverts ? "whereNot" : "where"](conditions, merge),
    passes: (row) => passes(row) !== inverts,
  };
}

function named({ dice, model }) {
  if (model.filters.length === 0) return undefined;
  const { name, column, predicate } = dice.pick(model.filters);
  const inverts = dice.oneIn(2);
  return {
    add: (query, merge) => query[inverts ? "without" : "with"](name, merge),
    passes: (row) => predicate(row[column]) !== inverts,
  };
}

function nested({ dice, model, calls, depth }) {
  if (depth > 2) return undefined;
  const sub = randomTerms(dice, model, calls, depth + 1);
  const inverts = dice.oneIn(2);
  return {
    add: (query, merge, table) => query.nest(sub.build(table), inverts ? `n${merge}` : merge),
    passes: (row, i) => sub.passes(row, i) !== inverts,
  };
}

const MAKERS = [
  equality,
  equality,
  valueRange,
  builtIn,
  callback,
  rowRange,
  filter,
  filter,
  named,
  nested,
];

/** `calls` collects what each callback was shown, by the engine and by the model. */
export function randomTerms(dice, model, calls = [], depth = 0) {
  const terms = dice.list(3, () => {
    const context = { dice, model, calls, depth, column: dice.pick(model.columns) };
    return {
      ...dice.pick(MAKERS)(context) ?? equality(context),
      merge: dice.pick(["and", "and", "or"]),
    };
  });
  return {
    calls,
    build: (table) =>
      terms.reduce((query, { add, merge }) => add(query, merge, table), table.query()),
    passes: (row, i) =>
      terms.reduce((soFar, { passes, merge }, t) => {
        return t > 0 && merge === "or" ? soFar || passes(row, i) : soFar && passes(row, i);
      }, true),
  };
}

/** Terms with an order and a page. `matches` and `page` are row positions. */
export function randomQuery(dice, model) {
  const terms = randomTerms(dice, model);
  const criteria = dice.list(dice.oneIn(2) ? 2 : 0, () => {
    const column = dice.pick(model.columns);
    const ascending = dice.oneIn(2);
    const byCoin = (a, b) => coin(a, 1) - coin(b, 1);
    if (dice.oneIn(8)) {
      const order = (a, b) => byCoin(a[column.name], b[column.name]);
      return { given: dice.oneIn(2) ? order : [column.name, byCoin], order };
    }
    return column.isOrdered && {
      given: ascending && dice.oneIn(2) ? column.name : [column.name, ascending],
      order: (a, b) =>
        compare(column.sortKey(a[column.name]), column.sortKey(b[column.name])) *
        (ascending ? 1 : -1),
    };
  }).filter(Boolean);
  const { rows } = model;
  const [limit, offset] = dice.oneIn(2)
    ? [Infinity, 0]
    : [dice.below(dice.oneIn(2) ? 4 : rows.length + 2), dice.oneIn(2) ? 0 : dice.below(9)];
  const order = (a, b) => criteria.reduce((soFar, each) => soFar || each.order(a, b), 0);
  const matches = rows.map((_, i) => i).filter((i) => terms.passes(rows[i], i))
    .sort((a, b) => order(rows[a], rows[b]));
  return {
    order,
    calls: terms.calls,
    build: (table) =>
      terms.build(table).sortBy(...criteria.map(({ given }) => given)).limit(limit, offset),
    matches,
    page: matches.slice(offset, offset + limit),
  };
}
