// Expression methods on text, dates and tuples, compared with JavaScript's own.
import { same } from "../support.js";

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

export function checkFunctions(dice, model, query, rows) {
  const { name, spec } = dice.pick(model.columns);
  const values = rows.map((row) => row[name]);
  const sample = values.find((value) => value !== null);
  const isTuple = spec.type === "num" && Array.isArray(sample);
  if (sample === undefined || !(isTuple || ["str", "date"].includes(spec.type))) return;
  const [build, expected] = dice.pick(casesFor(sample, dice));
  const derived = query.derive((c) => ({ $out: build(c[name]) }));
  same([...derived].map((row) => row.$out), values.map((v) => v === null ? null : expected(v)));
}
