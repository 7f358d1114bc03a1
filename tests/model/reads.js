// Random reads, each compared with the model.
import { same } from "../support.js";
import { checkFunctions } from "./functions.js";
import { checkStatistics } from "./statistics.js";
import { disguised, randomQuery } from "./terms.js";
import { coin, compare, equal, image } from "./values.js";
import { checkPivot, checkWindows } from "./windows.js";

export const identical = (found, expected) => same(image(found), image(expected));
const alike = (found, expected) => same(image(found, true), image(expected, true));

const withIDs = (model, positions) => positions.map((i) => ({ ...model.rows[i], __row: i }));

/** `sum`, `avg`, `min`, `max` and `countDistinct` of some values of a column. */
function aggregate(column, operation, all) {
  const values = all.filter((value) => value !== null);
  if (operation === "countDistinct") {
    return new Set((column.isTuple ? values.flat() : values).map((value) => image(value, true)))
      .size;
  }
  const sum = () => values.reduce((a, b) => a + b, column.isNumber ? 0 : 0n);
  if (operation === "sum") return sum();
  if (values.length === 0) return null;
  if (operation === "avg") return Number(sum()) / values.length;
  if (column.isNumber) return values.reduce((a, b) => Math[operation](a, b));
  const sign = operation === "min" ? 1 : -1;
  return values.reduce((a, b) => sign * compare(column.sortKey(b), column.sortKey(a)) < 0 ? b : a);
}

const operationsOf = (column) => [
  ...column.isSummable ? ["sum", "avg"] : [],
  ...column.isSingle && column.isOrdered ? ["min", "max"] : [],
];

function groupsOf(rows, keys) {
  const groups = new Map();
  for (const row of rows) {
    const combinations = keys.reduce((soFar, { name, isTuple }) => {
      const values = isTuple && row[name] ? row[name] : [row[name]];
      return soFar.flatMap((key) => values.map((value) => [...key, value]));
    }, [[]]);
    for (const key of combinations) {
      const id = image(key, true);
      if (!groups.has(id)) groups.set(id, { key, rows: new Set() });
      groups.get(id).rows.add(row);
    }
  }
  return [...groups.values()];
}

function flatValues(column, values) {
  if (column.width) return new column.scalars.array(values.flatMap((vector) => [...vector]));
  const array = column.scalars.array ?? { i64: BigInt64Array, u64: BigUint64Array }[column.base];
  return array && !column.isNullable ? new array(values) : values;
}

function checkGroups(dice, model, query, rows) {
  const keys = [...new Set(dice.list(2, () => dice.pick(model.columns)))];
  const measures = dice.list(3, (i) => {
    const column = dice.pick(model.columns);
    const operation = dice.pick([...operationsOf(column), "countDistinct"]);
    // A sum of these may not fit its own type.
    return {
      name: `m${i}`,
      column,
      operation: operation === "sum" && !column.isNumber ? "avg" : operation,
    };
  });
  const wanted = measures.map(({ name, operation, column }) => [name, [operation, column.name]]);
  const result = query.groupBy(...keys.map(({ name }) => name))
    .aggregate({ n: "count", ...Object.fromEntries(wanted) });
  alike(
    [...result],
    groupsOf(rows, keys).map(({ key, rows }) =>
      Object.fromEntries([
        ...keys.map(({ name }, i) => [name, key[i]]),
        ["n", rows.size],
        ...measures.map(({ name, column, operation }) => [
          name,
          aggregate(column, operation, [...rows].map((row) => row[column.name])),
        ]),
      ])
    ),
  );
}

export function checkQuery(dice, table, model) {
  const { build, matches, page, calls, order } = randomQuery(dice, model);
  const query = build(table);
  const { results, total } = query.exec();
  identical(results, withIDs(model, page));
  same(total, matches.length);
  for (const log of calls) identical(log.engine, log.model);

  // Copies, since the model may hold one row object in several places.
  const rows = page.map((i) => ({ ...model.rows[i] }));
  const column = dice.pick(model.columns);
  const values = rows.map((row) => row[column.name]);
  dice.pick([
    () => identical([...query], results),
    () =>
      identical([query.first(), query.exists(), query.count()], [
        results[0],
        page.length > 0,
        page.length,
      ]),
    () => same([...query.rowIDs()], page),
    () => identical([...query.toTable()], rows),
    () =>
      identical(query.select(column.name).toColumns(), {
        [column.name]: flatValues(column, values),
      }),
    () => {
      for (const operation of operationsOf(column)) {
        identical(query[operation](column.name), aggregate(column, operation, values));
      }
    },
    () =>
      alike(
        [...query.countBy(column.name)],
        groupsOf(rows, [column]).map(({ key, rows }) => [key[0], rows.size]),
      ),
    () => checkWindows(dice, model, query, rows, order),
    () => checkPivot(dice, model, query, rows, groupsOf),
    () => checkGroups(dice, model, query, rows),
    () => checkStatistics(dice, model, query, rows, groupsOf),
    () => checkFunctions(dice, model, query, rows),
    () => checkGroups(dice, model, query, rows),
    () => {
      const plan = query.explain();
      same(JSON.parse(JSON.stringify(plan)), plan);
      if (plan.slabsSkipped === plan.slabs) same(matches, []);
    },
  ])();
}

export function checkColumn(dice, table, model) {
  const column = dice.pick(model.columns);
  const view = table.columns[column.name];
  const all = model.rows.map((row) => row[column.name]);
  const within = [dice.position(all.length), dice.oneIn(3) ? undefined : dice.position(all.length)];
  const from = Math.max(within[0], 0);
  const values = all.slice(from, Math.max(within[1] ?? Infinity, 0));
  const position = (found) => found < 0 ? -1 : from + found;
  const sought = all.length > 0 && dice.oneIn(2) ? dice.pick(all) : column.input(dice);
  const given = disguised(dice, column, sought);
  const isSought = (value) => equal(value, sought);

  same(view.indexOf(given, ...within), position(values.findIndex(isSought)));
  same(table.lastIndexOf(column.name, given, ...within), position(values.findLastIndex(isSought)));
  const flip = (value) => !coin(value, 7);
  same(view.findIndex(flip, ...within), position(values.findIndex(flip)));
  same(view.findLastIndex(flip, ...within), position(values.findLastIndex(flip)));
  identical(view.toArray(...within), flatValues(column, values));
  if (column.isSummable) identical(view.sum(...within), aggregate(column, "sum", values));

  const runs = [];
  for (const value of values) {
    if (runs.length > 0 && equal(runs.at(-1).value, value)) runs.at(-1).count++;
    else runs.push({ value, count: 1 });
  }
  identical([...view.runs(...within)], runs);

  if (!column.isKey) return;
  const found = sought === null ? -1 : all.findIndex(isSought);
  identical(table.findBy(column.name, given), found < 0 ? undefined : withIDs(model, [found])[0]);
}
