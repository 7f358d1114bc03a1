// One table's life, told to the engine and to a plain array of objects side by side.
import { Table, TableError } from "@colonnade/table";
import { frameOf } from "../../io/export.ts";
import { printRowsLayout } from "../../io/print/rows_layout.ts";
import { range, same, seeded } from "../support.js";
import { ModelColumn, NAMES } from "./columns.js";
import { Dice } from "./dice.js";
import { checkExpressions } from "./expressions.js";
import { checkJoin } from "./joins.js";
import { checkColumn, checkQuery, identical } from "./reads.js";
import { randomTerms } from "./terms.js";
import { equal, image } from "./values.js";
import { hasClash, randomWrite, storedRow } from "./writes.js";

class Abort extends Error {}

/** Rows in bulk, with the runs, ramps and rare values that encodings and indexes care about. */
function manyRows(seed, columns, count) {
  const dice = new Dice(seeded(seed));
  const makers = columns.map((column) => {
    const stretch = dice.pick([1, 1, 7, 300]);
    let value;
    const isRamp = column.isSingle && (column.isKey || dice.oneIn(4));
    return (i) =>
      isRamp ? column.serial(i) : i % stretch === 0 ? value = column.input(dice) : value;
  });
  return range(
    count,
    (i) => Object.fromEntries(columns.map(({ name }, c) => [name, makers[c](i)])),
  );
}

const rowsLayoutOf = (table) =>
  Array.from(printRowsLayout(frameOf(table), false), (piece) => new TextDecoder().decode(piece))
    .join("");

export class Story {
  /** Checks of things that were taken earlier and must not have changed since. */
  #witnesses = [];
  #depth = 0;
  /** Copies from inside transactions, which must follow the table rightly or refuse to. */
  #followers = [];
  /** Earlier copies, each with its model. */
  #history = [];

  constructor(dice, initialRows) {
    const start = dice.below(NAMES.length);
    const columns = range(
      1 + dice.below(4),
      (i) => new ModelColumn(dice, NAMES[(start + i) % NAMES.length]),
    );
    this.dice = dice;
    this.model = { columns, rows: [], filters: [] };
    this.adopt(new Table(Object.fromEntries(columns.map(({ name, spec }) => [name, spec]))));
    const inputs = manyRows(dice.below(1e6), columns, initialRows);
    this.attempt({
      run: (table) => table.addRows(inputs),
      next: { ...this.model, rows: inputs.map((input) => storedRow(columns, input)) },
    });
  }

  /** Goes on with another table; half of them get replicas and watched queries. */
  adopt(table) {
    this.table = table;
    this.replica = undefined;
    this.watches = [];
    const followers = this.#followers = [];
    if (this.dice.oneIn(2)) return;
    const replica = this.replica = Table.fromBytes(table.toBytes());
    table.subscribe((commit) => replica.replay(JSON.parse(JSON.stringify(commit))));
    table.subscribe((commit) => {
      for (const follower of followers) follower.offer(commit);
    });
    this.watch();
  }

  /** Takes a copy or a snapshot, perhaps of uncommitted writes, and offers it each later commit. */
  follow() {
    const { dice, table, model: { rows } } = this;
    const reload = (table) => Table.fromBytes(table.toBytes());
    const copy = dice.pick([() => table.copy(), () => reload(table), () => reload(table).copy()])();
    const { revision } = table;
    const follower = {
      copy,
      hasRefused: false,
      offer(commit) {
        try {
          copy.replay(JSON.parse(JSON.stringify(commit)));
        } catch (error) {
          if (error.code !== "INVALID_STATE") throw error;
          follower.hasRefused = true;
          identical([...copy], rows);
        }
      },
      isFollowing: () => copy.revision > revision,
    };
    identical([...copy], rows);
    this.#followers.push(follower);
  }

  watch() {
    const { dice, model, table } = this;
    const terms = randomTerms(dice, { ...model, filters: [] });
    const column = model.columns.find(({ isSummable }) => isSummable);
    const evaluate = (
      query,
    ) => [query.count(), column && [query.sum(column.name), query.max(column.name)]];
    const query = terms.build(table);
    const watched = { fresh: () => evaluate(query), columns: model.columns };
    this.watches.push(watched);
    // The columns that it names may go, which is not what is tested here.
    const guarded = (query) => {
      try {
        return evaluate(query);
      } catch (error) {
        if (!(error instanceof TableError)) throw error;
      }
    };
    query.watch(guarded, (result) => watched.last = result);
  }

  attempt({ run, next }) {
    if (next && !hasClash(next)) {
      run(this.table);
      this.model = next;
      return;
    }
    const { revision } = this.table;
    let code;
    try {
      run(this.table);
    } catch (error) {
      if (!(error instanceof TableError)) throw error;
      code = error.code;
    }
    same(code === undefined, false, "the write should have been refused");
    same(code === "DUPLICATE_KEY", next !== undefined);
    same(this.table.revision, revision);
  }

  transaction() {
    const { dice, table, model } = this;
    const { revision } = table;
    const snapshot = dice.oneIn(2) && JSON.stringify(table);
    const aborts = dice.oneIn(2);
    this.#depth++;
    try {
      table.transaction(() => {
        dice.list(4, () => {
          this.step();
          if (this.replica && dice.oneIn(6)) this.follow();
          if (this.replica && dice.oneIn(6)) this.watch();
        });
        if (aborts) throw new Abort();
      });
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      this.model = model;
      same(table.revision, revision);
      if (snapshot) same(JSON.stringify(table), snapshot);
    } finally {
      this.#depth--;
    }
    same(table.revision <= revision + 1, true);
  }

  /** Takes an iterator or a copy, to be looked at when the story ends. */
  witness() {
    const { dice, table, model: { rows, columns } } = this;
    const { name } = dice.pick(columns);
    const terms = randomTerms(dice, this.model);
    const [iterable, expected] = dice.pick([
      () => [table[Symbol.iterator](), rows],
      () => [table.copy(), rows],
      () => [table.columns[name][Symbol.iterator](), rows.map((row) => row[name])],
      () => [
        terms.build(table)[Symbol.iterator](),
        rows.flatMap((row, i) => terms.passes(row, i) ? { ...row, __row: i } : []),
      ],
    ])();
    this.#witnesses.push(() => identical([...iterable], expected));
  }

  /** Takes a copy to come back to, or comes back to one. */
  travel() {
    const { dice, table, model } = this;
    if (this.#history.length === 0 || dice.oneIn(2)) {
      const copy = dice.oneIn(4) ? Table.fromBytes(table.toBytes()) : table.copy();
      return this.#history.push({ copy, model });
    }
    const { copy, model: { columns, rows } } = dice.pick(this.#history);
    const outlineOf = (columns) => image(columns.map(({ name, spec }) => [name, spec.type]));
    const wasEqual = outlineOf(columns) === outlineOf(model.columns) && equal(rows, model.rows);
    same(table.equals(copy), wasEqual);
    for (const { name } of model.filters) table.dropFilter(name);
    table.restore(copy);
    this.model = { columns, rows, filters: [] };
    // Those on columns that have been away have stopped.
    this.watches = this.watches.filter((watched) =>
      watched.columns.every((column) => model.columns.includes(column))
    );
    identical(table.schema, copy.schema);
    same(table.equals(copy), true);
  }

  /** Goes on with a copy, a slice or a reloaded snapshot, and keeps an eye on the original. */
  branch() {
    const { dice, table, model } = this;
    const [start, end] = [dice.below(9) - 2, model.rows.length + 2 - dice.below(9)];
    const [next, changes] = dice.pick([
      () => [table.copy()],
      () => [table.slice(start, end), {
        rows: model.rows.slice(Math.max(start, 0), Math.max(end, 0)),
      }],
      () => [Table.load(JSON.stringify(table)), { filters: [] }],
      () => [Table.fromBytes(table.toBytes()), { filters: [] }],
      () => [Table.load(rowsLayoutOf(table)), { filters: [] }],
    ])();
    identical(next.schema, table.schema);
    this.#witnesses.push(() => identical([...table], model.rows));
    this.model = { ...model, ...changes };
    this.adopt(next);
  }

  step() {
    const { dice, table } = this;
    const roll = dice.below(22);
    if (roll < 9) this.attempt(randomWrite(dice, this.model));
    else if (roll < 10 && dice.oneIn(2)) checkJoin(dice, table, this.model);
    else if (roll < 14) checkQuery(dice, table, this.model);
    else if (roll < 16) checkColumn(dice, table, this.model);
    else if (roll < 17) this.witness();
    else if (roll < 19 && this.#depth < 3) this.transaction();
    else if (roll >= 20) this.travel();
    else if (this.#depth === 0) this.branch();
    if (roll === 9) checkExpressions(dice, table, this.model);
    same(this.table.length, this.model.rows.length);
    // Reading settles what writes put off, so it must not follow every one of them.
    if (dice.oneIn(this.model.rows.length > 1000 ? 12 : 3)) this.check();
  }

  check() {
    const { table, model, replica } = this;
    identical([...table], model.rows);
    if (!replica || this.#depth > 0) return;
    identical([[...replica], replica.schema, replica.revision], [
      model.rows,
      table.schema,
      table.revision,
    ]);
    for (const { copy, hasRefused, isFollowing } of this.#followers) {
      if (!isFollowing()) continue;
      same(hasRefused, false);
      identical([[...copy], copy.revision], [model.rows, table.revision]);
    }
    for (const watched of this.watches) {
      const isIntact = watched.columns.every((column) => model.columns.includes(column));
      if (isIntact) same(image(watched.last, true), image(watched.fresh(), true));
    }
  }

  end() {
    this.check();
    for (const check of this.#witnesses) check();
  }
}
