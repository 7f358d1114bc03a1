// Expression methods on text, dates, tuples and vectors, compared with JavaScript's own.
import { range, same } from "../support.js";
import { near, sum } from "./values.js";

function casesFor(sample, dice) {
  if (typeof sample === "string") {
    const part = sample.slice(0, dice.pick([0, 1, 2]));
    return [
      [(text) => text.upper(), (text) => text.toUpperCase()],
      [(text) => text.lower().length(), (text) => text.toLowerCase().length],
      [(text) => text.concat(" ", text).trim().slice(-3), (t) => `${t} ${t}`.trim().slice(-3)],
      [(text) => text.contains(part), (text) => text.includes(part)],
    ];
  }
  if (sample instanceof Date) {
    return [
      [(date) => date.year(), (date) => date.getUTCFullYear()],
      [(date) => date.trunc("day").weekday(), (date) => date.getUTCDay() || 7],
    ];
  }
  const [element] = sample;
  return [
    [(tuple) => tuple.length(), (tuple) => tuple.length],
    ...sample.length > 0 ? [[(tuple) => tuple.has(element), (t) => t.includes(element)]] : [],
  ];
}

function checkVectors(query, name, vectors, target) {
  const measured = query.derive((c) => ({
    $dot: c[name].dot(target),
    $distance: c[name].distance(target),
  }));
  [...measured].forEach(({ $dot, $distance }, row) => {
    const products = target.map((part, i) => part * vectors[row][i]);
    near($dot, sum(products), sum(products.map(Math.abs)));
    near($distance, Math.sqrt(sum(target.map((part, i) => (part - vectors[row][i]) ** 2))));
  });
}

export function checkFunctions(dice, model, query, rows) {
  const { name, spec, width } = dice.pick(model.columns);
  const values = rows.map((row) => row[name]);
  if (width) return checkVectors(query, name, values, range(width, () => dice.below(9) - 2.5));
  const sample = values.find((value) => value !== null);
  const isTuple = spec.type === "num" && Array.isArray(sample);
  if (sample === undefined || !(isTuple || ["str", "date"].includes(spec.type))) return;
  const [build, expected] = dice.pick(casesFor(sample, dice));
  const derived = query.derive((c) => ({ $out: build(c[name]) }));
  same([...derived].map((row) => row.$out), values.map((v) => v === null ? null : expected(v)));
}
