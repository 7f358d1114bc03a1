import { readFileSync } from "node:fs";
import * as arquero from "arquero";
import { MIXED_ROWS, raceFiles } from "../files.js";
import {
  ALL_FLIGHTS,
  bitmap,
  csvPath,
  group,
  range,
  readFlights,
  ROWS,
  sum,
  typedFlights,
} from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";
import {
  FLAG_BITMAP,
  FLAG_KEY,
  FLAG_SORTED,
  fromArrow,
  fromCSV,
  Table,
  toArrow,
} from "../library.js";

const compacted = (table) => (table.compact(), table);
const table = await readFlights();
const compact = compacted(table.copy());
const bytes = table.toBytes();

if (isWanted("memory")) {
  const goals = { unit: " B/row", must: 7, aim: 5.5, atMost: true };
  const [, heap] = await weigh(async () => compacted(await readFlights()));
  report({ work: "memory after `compact()`", value: heap / ROWS, ...goals });
  report({ work: "binary snapshot", value: bytes.length / ROWS, ...goals });

  const indexed = () => {
    const built = typedFlights({ id: FLAG_KEY, delay: FLAG_SORTED, airports: FLAG_BITMAP });
    for (const query of [bitmap, range]) query(built)(0);
    return built;
  };
  const texts = () =>
    Table.from(Array.from({ length: 200_000 }, (_, i) => ({ text: `row ${i}`, tags: [i, 1] })));
  const errors = [];
  for (const build of [typedFlights, () => compacted(typedFlights()), indexed, texts]) {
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
  run: () => typedFlights(),
  answer,
}, { must: 5 }]);

const csv = readFileSync(csvPath, "utf8");
await race(
  "`fromCSV`",
  { run: () => fromCSV(csv), answer: (built) => built.getRow(ROWS - 1) },
  ["Arquero", { run: () => arquero.fromCSV(csv), answer: (built) => built.object(ROWS - 1) }, {
    must: 1,
    aim: 3,
  }],
);

await raceFiles("flights", ALL_FLIGHTS);
await raceFiles("mixed", MIXED_ROWS);
