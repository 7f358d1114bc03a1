// Statistics, for each group and for all rows, compared with their definitions.
import { same } from "../support.js";
import { image, near, sum } from "./values.js";

function deviations(values) {
  const shifted = values.map((value) => Number(value - values[0]));
  const mean = sum(shifted) / values.length;
  return shifted.map((value) => value - mean);
}

function variance(values) {
  if (values.length < 2) return null;
  return sum(deviations(values).map((value) => value ** 2)) / (values.length - 1);
}

function quantile(numbers, fraction) {
  if (numbers.length === 0) return null;
  if (numbers.includes(NaN)) return NaN;
  const sorted = Float64Array.from(numbers).sort();
  const rank = (sorted.length - 1) * fraction;
  const [low, high] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return low === high ? low : low * (1 - rank % 1) + high * (rank % 1);
}

function correlation(pairs) {
  if (pairs.length < 2) return null;
  const [xs, ys] = [0, 1].map((side) => deviations(pairs.map((pair) => pair[side])));
  const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
  return dot(xs, ys) / Math.sqrt(dot(xs, xs)) / Math.sqrt(dot(ys, ys));
}

/** `groupsOf` gives the rows of each group of some keys. */
export function checkStatistics(dice, model, query, rows, groupsOf) {
  const { name, isSummable } = dice.pick(model.columns);
  const other = isSummable && dice.pick(model.columns.filter((one) => one.isSummable)).name;
  const fraction = dice.pick([0, 0.25, 0.5, 0.9, 1]);
  const wanted = {
    $count: ["count", name],
    $first: ["first", name],
    $last: ["last", name],
    ...isSummable && {
      $median: ["median", name],
      $quantile: ["quantile", name, fraction],
      $variance: ["variance", name],
      $corr: ["corr", name, other],
      $avg: ["avg", name],
    },
  };
  const check = (found, members) => {
    const values = [...members].map((row) => row[name]).filter((value) => value !== null);
    same(
      image([found.$count, found.$first, found.$last]),
      image([values.length, values[0] ?? null, values.at(-1) ?? null]),
    );
    if (!isSummable) return;
    const numbers = values.map(Number);
    near(found.$median, quantile(numbers, 0.5));
    near(found.$quantile, quantile(numbers, fraction));
    near(found.$variance, variance(values));
    const pairs = [...members].map((row) => [row[name], row[other]]);
    near(found.$corr, correlation(pairs.filter((pair) => !pair.includes(null))));
  };

  const whole = query.aggregate(wanted);
  check(whole, rows);
  if (isSummable) same(whole.$avg, query.avg(name));
  const key = dice.pick(model.columns);
  const groups = groupsOf(rows, [key]);
  const results = [...query.groupBy(key.name).aggregate(wanted)];
  same(results.length, groups.length);
  groups.forEach((group, i) => check(results[i], group.rows));
  same(query.select(name).describe().getRow(0).nulls, rows.length - whole.$count);
}
