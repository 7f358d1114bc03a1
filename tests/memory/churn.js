// A table of every kind of column, which stays small while many rows pass through it.
import { increment, startsWith, Table } from "@colonnade/table";
import { Dice } from "../model/dice.js";
import { range, seeded, thrownBy } from "../support.js";
import { emptyTable, NAMES, rowNumber, text } from "./columns.js";

const BATCH_ROWS = 400;

export class Churn {
  #dice;
  #made = 0;
  #stops = [];

  constructor(seed) {
    this.#dice = new Dice(seeded(seed));
    this.table = emptyTable({ expiry: { column: "due" } });
  }

  /** Each round adds rows, takes all `steps` in a random order, and drops most rows. */
  run(rounds, steps) {
    for (let round = 0; round < rounds; round++) {
      this.table.addRows(this.#rows(BATCH_ROWS));
      const left = [...steps];
      while (left.length > 0) {
        const [step] = left.splice(this.#dice.below(left.length), 1);
        step.call(this);
      }
      this.#shrink(round);
    }
    return this.table;
  }

  #row() {
    return rowNumber(this.#made++);
  }

  #rows(count) {
    return range(count, () => this.#row());
  }

  #position() {
    return this.#dice.below(this.table.length);
  }

  #shrink(round) {
    const { table } = this;
    const ways = [
      () => table.splice(0, table.length - 20),
      () => table.query().where({ u8: { gt: 3 } }).delete(),
      () => table.expire(new Date(this.#made - 20)),
      () => table.query().sortBy(["id", false]).limit(table.length, 20).delete(),
    ];
    // Only early on, since it could wipe out what has leaked.
    if (round === 1) table.clear();
    else ways[round % ways.length]();
  }

  writeRows() {
    const { table } = this;
    for (let i = 0; i < 3; i++) {
      table.addRow(this.#row());
      table.updateRow(this.#position(), this.#row());
      table.patchRow(this.#position(), { word: this.#row().word, f64: increment(1) });
      table.upsert("id", { ...this.#row(), id: table.getRow(this.#position()).id });
      table.splice(this.#position(), 1, this.#rows(2));
      table.removeRow(this.#position());
    }
  }

  writeColumns() {
    const { table } = this;
    const rows = this.#rows(20);
    const columnOf = (name) => rows.map((row) => row[name]).flat(name.endsWith("vec") ? 1 : 0);
    table.addBatch(Object.fromEntries(NAMES.map((name) => [name, columnOf(name)])));
    table.query().where("bool", true).update({ i32: increment(1), word: (old) => `${old}!` });
    table.columns.note.remap((old) => old?.toUpperCase() ?? null);
    table.columns.word.replaceValue(table.getRow(0).word, this.#row().word);
  }

  changeSchema() {
    const { table } = this;
    const name = `extra ${this.#made}`;
    table.addColumn(name, { type: "str", default: text(this.#made, 20_000) });
    table.createIndex(name, this.#dice.pick(["bitmap", "sorted"]));
    table.query().where(name, "absent").count();
    table.removeColumn(name);
    table.createIndex("num", "key");
    table.dropIndex("num", "key");
    if (this.#dice.oneIn(2)) table.compact();
    else table.reindex();
  }

  rollBack() {
    const { table } = this;
    const undone = () => {
      table.addRows(this.#rows(100));
      table.query().first();
      table.clear();
      throw new Error("undone");
    };
    thrownBy(() => table.transaction(undone));
    table.transaction(() => {
      table.addRow(this.#row());
      thrownBy(() => table.transaction(undone));
    });
    thrownBy(() => table.addRows([...this.#rows(50), table.getRow(0)]));
  }

  /** Goes on with a descendant, which must not keep its ancestors. */
  copy() {
    this.table = this.table.copy();
    this.table.addRow(this.#row());
    this.table = this.table.slice(1);
    this.table.empty().addRow(this.#row());
    this.table.query().where("bool", false).toTable().addRow(this.#row());
  }

  reload() {
    const { table } = this;
    this.table = this.#dice.oneIn(2)
      ? Table.fromBytes(table.toBytes(), table.opts)
      : Table.load(JSON.stringify(table), table.opts);
  }

  query() {
    const { table } = this;
    const row = table.getRow(this.#position());
    for (const name of NAMES) table.indexOf(name, row[name]);
    for (const name of ["id", "name", "i64"]) table.findBy(name, row[name]);
    table.query().where({ word: row.word, bytes: row.bytes, u64: { gte: row.u64 } }).toArray();
    table.query().where("tags", "all").matchRow(({ id }) => id % 2).sortBy("word").limit(5).exec();
    table.query().matchColumn("name", startsWith("1")).countBy("word");
    table.query().groupBy("name", "bool").aggregate({ notes: ["countDistinct", "note"] });
  }

  filter() {
    const { table } = this;
    // Each predicate holds something large, which shows if the predicate is kept.
    const wanted = new Set(range(2000, (n) => text(this.#made - n)));
    const passing = `passing ${this.#made}`;
    for (const name of ["redefined", passing]) {
      table.dropFilter(name);
      table.defineFilter(name, "word", (word) => wanted.has(word));
      table.query().with(name).count();
    }
    table.dropFilter(passing);
  }

  /** The first watches and subscriber stay for good, and the others for a round. */
  watch() {
    const { table } = this;
    for (const stop of this.#stops.splice(3)) stop();
    const heard = this.#stops.length === 0 ? () => {} : Array.prototype.push.bind([]);
    this.#stops.push(
      table.query().where("bool", true).watch((query) => query.countBy("word"), heard),
      table.query().sortBy("word").limit(5).watch((query) => query.toArray(), heard),
      table.subscribe(heard),
    );
  }
}
