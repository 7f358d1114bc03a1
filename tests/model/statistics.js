// Statistics, for each group and for all rows, compared with their definitions.
import { ok } from "node:assert";
import { same } from "../support.js";
import { image } from "./values.js";

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function variance(values) {
  if (values.length < 2) return null;
  const shifted = values.map((value) => Number(value - values[0]));
  const mean = sum(shifted) / values.length;
  return sum(shifted.map((value) => (value - mean) ** 2)) / (values.length - 1);
}

function quantile(numbers, fraction) {
  if (numbers.length === 0) return null;
  if (numbers.includes(NaN)) return NaN;
  const sorted = Float64Array.from(numbers).sort();
  const rank = (sorted.length - 1) * fraction;
  const [low, high] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return low === high ? low : low * (1 - rank % 1) + high * (rank % 1);
}

function near(found, expected) {
  if (!Number.isFinite(expected)) return same(found, expected);
  const isNear = Math.abs(found - expected) <= 1e-9 * Math.max(Math.abs(expected), 1);
  ok(found !== null && isNear, `${found} is not ${expected}`);
}

/** `groupsOf` gives the rows of each group of some keys. */
export function checkStatistics(dice, model, query, rows, groupsOf) {
  const { name, isSummable } = dice.pick(model.columns);
  const fraction = dice.pick([0, 0.25, 0.5, 0.9, 1]);
  const wanted = {
    $count: ["count", name],
    $first: ["first", name],
    $last: ["last", name],
    ...isSummable && {
      $median: ["median", name],
      $quantile: ["quantile", name, fraction],
      $variance: ["variance", name],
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
