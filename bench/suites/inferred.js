// The flights as a reader gives them with no schema, against the same columns typed by hand.
import { fileOf } from "../duck.js";
import { FIRST_FLIGHTS, group, range, ROWS, schemaWith, sum } from "../flights.js";
import { isWanted, race, report, weigh } from "../harness.js";
import { readTable } from "../library.js";

const { delay, distance } = schemaWith();
const typed = await readTable(await fileOf(FIRST_FLIGHTS), { schema: { delay, distance } });

/** Parquet's integers are 64-bit, so their sums are bigints. */
const answer = (result) => typeof result === "object" ? [...result] : Number(result);

for (const format of ["CSV", "Parquet"]) {
  const workOf = (name) => `flights from ${format}: ${name}`;
  if (!["memory", "range", "sum", "group"].map(workOf).some(isWanted)) continue;
  const path = await fileOf(FIRST_FLIGHTS, format.toLowerCase());
  const table = await readTable(path);

  if (isWanted(workOf("memory"))) {
    const [, heap] = await weigh(() => readTable(path));
    const goals = { must: 10, aim: 7, atMost: true };
    report({ work: workOf("memory"), value: heap / ROWS, unit: " B/row", ...goals });
  }
  for (const [name, query] of Object.entries({ range, sum, group })) {
    await race(workOf(name), { run: query(table), answer }, [
      "typed by hand",
      { run: query(typed), answer },
      { must: 1.3, aim: 1, atMost: true },
    ]);
  }
}
