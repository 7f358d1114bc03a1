// `head`, `window` and `pivot`, compared with the model.
import { same } from "../support.js";
import { equal, image, near, sum } from "./values.js";

/** For each row, the rows of its group and its place among them. */
function placesOf(rows, keys) {
  const groups = new Map();
  return rows.map((row) => {
    const id = image(keys.map((key) => row[key]), true);
    if (!groups.has(id)) groups.set(id, []);
    return { group: groups.get(id), place: groups.get(id).push(row) - 1 };
  });
}

export function checkWindows(dice, model, query, rows, order) {
  const keys = dice.list(2, () => dice.pick(model.columns))
    .filter(({ isTuple }) => !isTuple).map(({ name }) => name);
  const places = placesOf(rows, keys);
  const grouping = query.groupBy(...keys);
  const n = dice.below(4);
  same(image([...grouping.head(n)]), image(rows.filter((_, i) => places[i].place < n)));

  const { name, width } = dice.pick(model.columns);
  const result = [
    ...grouping.window({ w0: "rowNumber", w1: ["lag", name, n], w2: ["lead", name], w3: "rank" }),
  ];
  const expected = places.map(({ group, place }, i) => {
    // What stands for a missing vector has a test of its own.
    const at = (place, as) => group[place] ? group[place][name] : width ? result[i][as] : null;
    const ties = place > 0 && order(group[place - 1], group[place]) === 0;
    if (!ties) group.rank = place + 1;
    const shifted = { w1: at(place - n, "w1"), w2: at(place + 1, "w2") };
    return { ...rows[i], w0: place + 1, ...shifted, w3: group.rank };
  });
  same(image(result), image(expected));
  checkSums(dice, model, grouping, places.slice(0, 500));
}

function checkSums(dice, model, grouping, places) {
  const column = dice.pick(model.columns);
  if (!column.isSummable) return;
  const { name, isNumber } = column;
  const size = 1 + dice.below(5);
  // A sum of 64-bit integers may not fit its own type.
  const sums = isNumber && { $all: ["cumsum", name], $some: ["rollingSum", name, size] };
  const result = grouping.window({ $mean: ["rollingAvg", name, size], ...sums });
  places.forEach(({ group, place }, i) => {
    const check = (found, from, isMean) => {
      const terms = group.slice(Math.max(from, 0), place + 1)
        .flatMap((row) => row[name] === null ? [] : Number(row[name]));
      if (terms.length === 0) return same(found, null);
      near(found, sum(terms) / (isMean ? terms.length : 1), sum(terms.map(Math.abs)));
    };
    const { $mean, $all, $some } = result.getRow(i);
    check($mean, place - size + 1, true);
    if (isNumber) check($all, 0);
    if (isNumber) check($some, place - size + 1);
  });
}

/** `groupsOf` gives the rows of each group of some keys. */
export function checkPivot(dice, model, query, rows, groupsOf) {
  const [key, across, shown] = [0, 1, 2].map(() => dice.pick(model.columns));
  const makesNames = across.isSingle && !["bytes", "json", "boxed"].includes(across.base);
  if (!makesNames || !key.isSingle || key === across || shown.width || rows.length > 1000) return;
  const heads = groupsOf(rows, [across]).map((group) => group.key[0]);
  const wide = query.groupBy(key.name).pivot(across.name, ["last", shown.name]);
  const lastOf = (members, head) =>
    members.findLast((row) => equal(row[across.name], head) && row[shown.name] !== null)
      ?.[shown.name] ?? null;
  // An object lists names that are whole numbers first, so cells are compared in any order.
  const unordered = (cells) => cells.map((cell) => image(cell, true)).sort();
  same(
    [...wide].map((row) => unordered(Object.values(row))),
    groupsOf(rows, [key]).map((group) =>
      unordered([group.key[0], ...heads.map((head) => lastOf([...group.rows], head))])
    ),
  );
}
