import * as arquero from "arquero";
import { fromArrow, toArrow } from "../../io/arrow.ts";
import { fromCSV, toCSV } from "../../io/csv.ts";
import { FLAG_BITMAP, FLAG_KEY, FLAG_SORTED, Table } from "../../mod.ts";
import { bitmap, flights, group, range, ROWS, sum } from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";

const compacted = (table) => (table.compact(), table);
const table = flights();
const compact = compacted(flights());
const bytes = table.toBytes();

if (isWanted("memory")) {
  const goals = { unit: " B/row", must: 7, aim: 5.5, atMost: true };
  const [, heap] = await weigh(() => compacted(flights()));
  report({ work: "memory after `compact()`", value: heap / ROWS, ...goals });
  report({ work: "binary snapshot", value: bytes.length / ROWS, ...goals });

  const indexed = () => {
    const built = flights({ id: FLAG_KEY, delay: FLAG_SORTED, airports: FLAG_BITMAP });
    for (const query of [bitmap, range]) query(built)(0);
    return built;
  };
  const texts = () =>
    Table.from(Array.from({ length: 200_000 }, (_, i) => ({ text: `row ${i}`, tags: [i, 1] })));
  const errors = [];
  for (const build of [flights, () => compacted(flights()), indexed, texts]) {
    build();
    const [built, measured] = await weigh(build);
    errors.push(100 * Math.abs(built.byteLength / measured - 1));
  }
  report({
    work: "`byteLength`, worst of four tables",
    peer: "the heap",
    value: Math.max(...errors),
    unit: "% off",
    must: 15,
    atMost: true,
  });
}

const rowsOf = (result) => typeof result === "number" ? result : [...result];
for (const [name, query] of Object.entries({ range, sum, group })) {
  await race(`${name} after \`compact()\``, { run: query(compact), answer: rowsOf }, ["before", {
    run: query(table),
    answer: rowsOf,
  }, { must: 2, aim: 1, atMost: true }]);
}

const answer = (built) => [built.length, built.getRow(ROWS - 1), built.query().sum("delay")];
const json = JSON.stringify(table);
await race("`fromBytes`", { run: () => Table.fromBytes(bytes), answer }, [
  "`JSON.parse` and `Table.load`",
  { run: () => Table.load(JSON.parse(json)), answer },
  { must: 10, aim: 30 },
]);

const ipc = toArrow(table);
await race("`fromArrow`", { run: () => fromArrow(ipc), answer }, ["`addRows`", {
  run: () => flights(),
  answer,
}, { must: 5 }]);

// Through bytes, so that the text is one flat string, as a file's is.
const csv = new TextDecoder().decode(new TextEncoder().encode(toCSV(table)));
await race(
  "`fromCSV`",
  { run: () => fromCSV(csv), answer: (built) => built.getRow(ROWS - 1) },
  ["Arquero", { run: () => arquero.fromCSV(csv), answer: (built) => built.object(ROWS - 1) }, {
    must: 1,
    aim: 3,
  }],
);
