// `head` and `window`, compared with the model.
import { same } from "../support.js";
import { image } from "./values.js";

/** For each row, the rows of its group and its place among them. */
function placesOf(rows, keys) {
  const groups = new Map();
  return rows.map((row) => {
    const id = image(keys.map((key) => row[key]), true);
    if (!groups.has(id)) groups.set(id, []);
    return { group: groups.get(id), place: groups.get(id).push(row) - 1 };
  });
}

export function checkWindows(dice, model, query, rows) {
  const keys = dice.list(2, () => dice.pick(model.columns))
    .filter(({ isTuple }) => !isTuple).map(({ name }) => name);
  const places = placesOf(rows, keys);
  const grouping = query.groupBy(...keys);
  const n = dice.below(4);
  same(image([...grouping.head(n)]), image(rows.filter((_, i) => places[i].place < n)));

  const { name, width } = dice.pick(model.columns);
  const result = [
    ...grouping.window({ w0: "rowNumber", w1: ["lag", name, n], w2: ["lead", name] }),
  ];
  const expected = places.map(({ group, place }, i) => {
    // What stands for a missing vector has a test of its own.
    const at = (place, as) => group[place] ? group[place][name] : width ? result[i][as] : null;
    return { ...rows[i], w0: place + 1, w1: at(place - n, "w1"), w2: at(place + 1, "w2") };
  });
  same(image(result), image(expected));
}
