import { FLAG_BITMAP, FLAG_DICT, OPTIONAL, Table } from "../library.js";
import {
  group,
  lateFrom,
  manyFlights,
  narrow,
  range,
  readFlights,
  ROWS,
  rows,
  scattered,
  sum,
  top,
  typedFlights,
} from "../flights.js";
import { isWanted, race, report, time, weigh } from "../harness.js";

const few = Array.from({ length: 1000 }, (_, i) => rows[Math.floor(i * ROWS / 1000)]);
const small = Table.from(few);
const filter = (i) => {
  const from = lateFrom(i);
  return few.filter(({ delay }) => delay >= from && delay < 180);
};
const goals = { must: 2, atMost: true };
await race("1,000 rows: range, counted", { run: range(small), repeat: 1000 }, ["`Array.filter`", {
  run: (i) => filter(i).length,
  repeat: 1000,
}, goals]);
const answer = (found) => found.map(({ id }) => id);
await race(
  "1,000 rows: range, to row objects",
  {
    run: (i) => small.query().where({ delay: { gte: lateFrom(i), lt: 180 } }).toArray(),
    answer,
    repeat: 1000,
  },
  ["`Array.filter`", { run: filter, answer, repeat: 1000 }, goals],
);

/** Each row's share of time and memory, with a bitmap index on the ids, which all differ. */
async function costsPerRow(millions) {
  const columns = typedFlights().query().toColumns();
  const lookUp = (table) => (i) =>
    table.query().where(
      "id",
      Array.from({ length: 8 * millions }, (_, k) => (k * ROWS / 8 + scattered(i, 1000))),
    ).count();
  const build = () => {
    const table = manyFlights(millions, { id: FLAG_BITMAP }, columns);
    // One id in each slab, so that every index is built.
    table.query().where("id", Array.from({ length: table.length / 8000 }, (_, k) => k * 8000))
      .count();
    return table;
  };
  const started = performance.now();
  for (let i = 0; i < Math.ceil(10 / millions); i++) build();
  const loading = (performance.now() - started) / Math.ceil(10 / millions);
  const [table, memory] = await weigh(build);
  const costs = {
    "load and index": loading,
    memory,
    range: await time(range(table)),
    group: await time(group(table)),
    "indexed look-ups": await time(lookUp(table)),
  };
  return Object.entries(costs).map(([name, cost]) => [name, cost / millions]);
}

if (isWanted("10 million rows")) {
  const base = new Map(await costsPerRow(1));
  for (const [name, cost] of await costsPerRow(10)) {
    report({
      work: `10 million rows: ${name}, per row`,
      peer: "at 1 million",
      value: cost / base.get(name),
      unit: "×",
      atMost: true,
    });
  }
}

/** Runs the same code paths on tables of other shapes, so that call sites meet them all. */
function useOtherSchemas() {
  for (const [n, type] of ["u8", "i8", "u16", "i16", "u32", "i32", "f32", "f64", "num"].entries()) {
    for (const cardinality of [[1, 1], OPTIONAL]) {
      const [number, text] = [`n${n}${cardinality[0]}`, `t${n}`];
      const other = new Table({
        [number]: { type, cardinality, flags: n % 2 ? FLAG_BITMAP : 0 },
        [text]: { type: "str", flags: n % 3 ? FLAG_DICT : 0 },
      });
      other.addRows(
        Array.from(
          { length: 40_000 },
          (_, i) => ({
            [number]: cardinality[0] || i % 9 ? i % 100 : null,
            [text]: `S${i % (50 * n + 9)}`,
          }),
        ),
      );
      for (let i = 0; i < 20; i++) {
        if (i === 10) other.compact();
        const query = () => other.query().where({ [number]: { gte: i, lt: 50 } });
        query().where({ [text]: { startsWith: "S1" } }).toArray();
        query().matchColumn(number, new Function("v", `return v > ${n}`)).sum(number);
        query().groupBy(text).aggregate({ mean: ["avg", number] });
        other.query().sortBy([number, false]).limit(10).toArray();
        other.query().matchColumn(number, new Function("v", `return v < ${n}`)).count();
      }
    }
  }
}

if (isWanted("many schemas")) {
  const table = await readFlights();
  const callback = (i) =>
    table.query().matchColumn("delay", (delay) => delay >= 60 + i % 16).count();
  const works = Object.entries({
    range: range(table),
    narrow: narrow(table),
    sum: sum(table),
    group: group(table),
    top: top(table),
    callback,
    "`addRows`": () => typedFlights(),
  });
  const alone = [];
  for (const [, run] of works) alone.push(await time(run));
  useOtherSchemas();
  for (const [i, [name, run]] of works.entries()) {
    const ms = await time(run);
    report({
      work: `many schemas: ${name}`,
      peer: "one schema",
      ms,
      peerMs: alone[i],
      value: ms / alone[i],
      unit: "×",
      atMost: true,
    });
  }
}
