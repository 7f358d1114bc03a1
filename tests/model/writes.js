// Random writes. Each gives `run(table)` for the engine, and `next`: the model afterwards, or
// nothing if the write must be refused.
import { FLAG_BITMAP, FLAG_KEY, FLAG_SORTED, increment } from "@colonnade/table";
import { range, same } from "../support.js";
import { ModelColumn, NAMES } from "./columns.js";
import { randomQuery } from "./terms.js";
import { coin, equal, image } from "./values.js";

export const inputRow = (dice, columns) =>
  Object.fromEntries(
    columns.map((column) => [column.name, column.input(dice)])
      .filter(([, value]) => value !== null || dice.oneIn(2)),
  );

export const storedRow = (columns, input) =>
  Object.fromEntries(columns.map((column) => {
    return [
      column.name,
      column.stored(Object.hasOwn(input, column.name) ? input[column.name] : null),
    ];
  }));

export function hasClash({ columns, rows }) {
  return columns.some(({ name, isKey }) => {
    const keys = isKey ? rows.map((row) => row[name]).filter((key) => key !== null) : [];
    return new Set(keys.map((key) => image(key, true))).size < keys.length;
  });
}

function spliced(model, start, count, inputs) {
  const added = inputs.map((input) => storedRow(model.columns, input));
  return {
    ...model,
    rows: [...model.rows.slice(0, start), ...added, ...model.rows.slice(start + count)],
  };
}

/** `rewrite` gives an input, or undefined for one that does not fit. */
function rewritten(model, positions, column, rewrite) {
  const rows = [...model.rows];
  for (const i of positions) {
    const input = rewrite(rows[i][column.name]);
    if (input === undefined) return undefined;
    rows[i] = { ...rows[i], [column.name]: column.stored(input) };
  }
  return { ...model, rows };
}

function randomPatch(dice, column) {
  const input = column.input(dice);
  if (column.isSummable && dice.oneIn(2)) {
    const amount = dice.pick([1, -1, 0, 100, -300, 60_000]);
    const fits = (sum) => {
      if (column.isNumber) {
        return !column.scalars.array || equal(column.scalars.array.of(sum)[0], sum);
      }
      return (column.base === "u64" ? BigInt.asUintN(64, sum) : BigInt.asIntN(64, sum)) === sum;
    };
    return [increment(amount), (old) => {
      const sum = old === null ? null : old + (column.isNumber ? amount : BigInt(amount));
      return sum === null || fits(sum) ? sum : undefined;
    }];
  }
  const sometimes = (old) => coin(old, 3) ? input : old;
  return dice.oneIn(2) ? [input, () => input] : [sometimes, sometimes];
}

const inputRows = (dice, model) =>
  dice.list(dice.oneIn(4) ? 40 : 3, () => inputRow(dice, model.columns));

function append(dice, model) {
  const inputs = inputRows(dice, model);
  const next = spliced(model, model.rows.length, 0, inputs);
  const batch = () =>
    Object.fromEntries(model.columns.map(({ name, width }) => {
      const values = next.rows.slice(model.rows.length).map((row) => row[name]);
      return [name, width ? values.flatMap((vector) => [...vector]) : values];
    }));
  return {
    next,
    run: dice.pick([
      (table) => table.addRows(inputs),
      (table) => table.addRows(inputs.values()),
      (table) => table.addBatch(batch()),
      (table) => table.transaction(() => inputs.forEach((input) => table.addRow(input))),
    ]),
  };
}

function addOne(dice, model) {
  const input = inputRow(dice, model.columns);
  return {
    run: (table) => table.addRow(input),
    next: spliced(model, model.rows.length, 0, [input]),
  };
}

function badBatch(dice, model) {
  const inputs = [...inputRows(dice, model), { [dice.pick(model.columns).name]: Symbol() }];
  return { run: (table) => table.addRows(inputs), next: undefined };
}

function splice(dice, model) {
  const [start, count, inputs] = [
    dice.below(model.rows.length + 1),
    dice.below(dice.oneIn(4) ? 30 : 3),
    inputRows(dice, model),
  ];
  return {
    run: (table) => table.splice(start, count, inputs),
    next: spliced(model, start, count, inputs),
  };
}

function oneRow(dice, model) {
  const i = dice.position(model.rows.length);
  const input = inputRow(dice, model.columns);
  const column = dice.pick(model.columns);
  const [patch, rewrite] = randomPatch(dice, column);
  const [run, next] = dice.pick([
    [(table) => table.removeRow(i), () => spliced(model, i, 1, [])],
    [(table) => table.updateRow(i, input), () => spliced(model, i, 1, [input])],
    [
      (table) => table.patchRow(i, { [column.name]: patch }),
      () => rewritten(model, [i], column, rewrite),
    ],
  ]);
  return { run, next: i in model.rows ? next() : undefined };
}

function upsert(dice, model) {
  const key = model.columns.find((column) => column.isKey);
  if (!key) return addOne(dice, model);
  const value = dice.pick([...model.rows.slice(0, 9), {}])[key.name];
  const input = {
    ...inputRow(dice, model.columns),
    [key.name]: typeof value === "function" ? key.value(dice) : value ?? key.value(dice),
  };
  const found = model.rows.findIndex((row) => equal(row[key.name], input[key.name]));
  const position = found < 0 ? model.rows.length : found;
  return {
    run: (table) => same(table.upsert(key.name, input), position),
    next: spliced(model, position, 1, [input]),
  };
}

function upsertMany(dice, model) {
  const key = model.columns.find((column) => column.isKey);
  if (!key) return append(dice, model);
  const merge = dice.oneIn(2);
  const rows = [...model.rows];
  const inputs = dice.list(12, () => {
    const old = rows.length > 0 && dice.oneIn(2) ? dice.pick(rows)[key.name] : null;
    const input = { ...inputRow(dice, model.columns), [key.name]: old ?? key.value(dice) };
    const found = rows.findIndex((row) => equal(row[key.name], input[key.name]));
    const row = storedRow(
      model.columns,
      merge && found >= 0 ? { ...rows[found], ...input } : input,
    );
    rows[found < 0 ? rows.length : found] = row;
    return input;
  });
  const added = rows.length - model.rows.length;
  const counts = { added, updated: inputs.length - added };
  return {
    run: (table) => same(table.upsertRows(key.name, inputs, { merge }), counts),
    next: { ...model, rows },
  };
}

function update(dice, model) {
  const { build, page } = randomQuery(dice, model);
  const column = dice.pick(model.columns);
  const [patch, rewrite] = randomPatch(dice, column);
  return {
    run: (table) => same(build(table).update({ [column.name]: patch }), page.length),
    next: rewritten(model, page, column, rewrite),
  };
}

function remove(dice, model) {
  const { build, page } = randomQuery(dice, model);
  const gone = new Set(page);
  return {
    run: (table) => same(build(table).delete(), page.length),
    next: { ...model, rows: model.rows.filter((_, i) => !gone.has(i)) },
  };
}

function wholeColumn(dice, model) {
  const column = dice.pick(model.columns);
  const all = range(model.rows.length);
  const [old, value] = [0, 1].map(() => column.isTuple ? column.scalar(dice) : column.value(dice));
  const swap = (part) => equal(part, old) ? value : part;
  if (!column.isTuple && dice.oneIn(2)) {
    return {
      run: (table) => table.columns[column.name].remap(swap),
      next: rewritten(model, all, column, swap),
    };
  }
  const found = all.filter((i) => column.holds(model.rows[i][column.name], old));
  return {
    run: (table) => same(table.columns[column.name].replaceValue(old, value), found.length > 0),
    next: rewritten(model, found, column, (cell) => column.isTuple ? cell.map(swap) : value),
  };
}

function changeColumns(dice, model) {
  const name = dice.pick(NAMES);
  const columns = model.columns.filter((column) => column.name !== name);
  if (columns.length === 0) return addOne(dice, model);
  if (columns.length < model.columns.length) {
    const filters = model.filters.filter(({ column }) => column !== name);
    const rows = model.rows.map((row) => storedRow(columns, row));
    return {
      run: (table) => same(table.removeColumn(name), true),
      next: { columns, filters, rows },
    };
  }
  const column = new ModelColumn(dice, name);
  const rows = model.rows.map((row) => ({ ...row, [name]: column.stored(null) }));
  return {
    run: (table) => table.addColumn(name, column.spec),
    next: column.mayBeMissing || rows.length === 0
      ? { ...model, columns: [...columns, column], rows }
      : undefined,
  };
}

function changeIndex(dice, model) {
  const column = dice.pick(model.columns);
  const [kind, flag] = dice.pick([["bitmap", FLAG_BITMAP], ["sorted", FLAG_SORTED], [
    "key",
    FLAG_KEY,
  ]]);
  const drops = column.spec.flags & flag;
  const columns = model.columns.map((each) =>
    each === column ? each.withFlags(each.spec.flags ^ flag) : each
  );
  return {
    run: (table) => table[drops ? "dropIndex" : "createIndex"](column.name, kind),
    next: column.isOrdered && (column.isSingle || kind === "bitmap")
      ? { ...model, columns }
      : undefined,
  };
}

function changeFilter(dice, model) {
  const name = dice.pick(["f", "g"]);
  const filters = model.filters.filter((filter) => filter.name !== name);
  if (filters.length < model.filters.length) {
    return { run: (table) => same(table.dropFilter(name), true), next: { ...model, filters } };
  }
  const filter = {
    name,
    column: dice.pick(model.columns).name,
    predicate: (value) => coin(value, 5),
  };
  return {
    run: (table) => table.defineFilter(name, filter.column, filter.predicate),
    next: { ...model, filters: [...filters, filter] },
  };
}

function upkeep(dice, model) {
  if (dice.oneIn(12)) return { run: (table) => table.clear(), next: { ...model, rows: [] } };
  const method = dice.pick(["compact", "compact", "reindex"]);
  return { run: (table) => table[method](), next: model };
}

// deno-fmt-ignore
const WRITES = [
  append, append, append, addOne, addOne, badBatch, splice, splice, oneRow, oneRow, oneRow, upsert,
  update, update, remove, wholeColumn, changeColumns, changeIndex, changeFilter, upkeep, upkeep,
  upsertMany,
];

export const randomWrite = (dice, model) => dice.pick(WRITES)(dice, model);
