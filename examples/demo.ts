import { deepStrictEqual } from "node:assert";
import { inRange, startsWith, Table } from "@colonnade/table";
import { readTable } from "@colonnade/table/file";
import { AIRPORTS, FLIGHTS } from "./flights.ts";

/** Shows a result with the time of its first run, which includes compiling, and its best of ten more. */
function show(title: string, work: () => unknown): void {
  let result: unknown;
  const times = Array.from({ length: 11 }, () => {
    const started = performance.now();
    result = work();
    return performance.now() - started;
  });
  const [first, best] = [times[0], Math.min(...times)].map((ms) => `${ms.toFixed(2)} ms`);
  console.log(`\n${title} (first ${first}, then ${best})`);
  console.log(result);
}

const started = performance.now();
const flights = await readTable(FLIGHTS);
console.log(`Read flights-3m.parquet in ${(performance.now() - started).toFixed(0)} ms`);
console.log(flights);
console.log(`\n${(flights.byteLength / flights.length).toFixed(1)} bytes a row`);
console.log(`Kernel path: ${flights.query().explain().kernels}`);

show(
  "Flights one to three hours late",
  () => flights.query().matchColumn("delay", inRange(60, 180)).count(),
);

show("Long flights from an airport in S, over eight hours late", () =>
  flights.query()
    .where({ distance: { gte: 2000 }, delay: { gt: 480 } })
    .matchColumn("origin", startsWith("S"))
    .toTable());

show("The five worst delays", () => flights.query().sortBy(["delay", false]).limit(5).toTable());

show("Busy airports, ranked by mean delay", () =>
  flights.query()
    .groupBy("origin").aggregate({ flights: "count", meanDelay: ["avg", "delay"] })
    .query().where({ flights: { gte: 20_000 } }).sortBy(["meanDelay", false]).limit(5).toTable());

const airports = await readTable(AIRPORTS, { columns: ["iata", "state"] });
show(
  "The states and hours with the worst median delay, by a join with airports.csv",
  () =>
    flights.query().select("date", "delay", "origin")
      .join(airports, { on: { origin: "iata" } })
      .query().derive((c) => ({ hour: c.date.hour() }))
      .groupBy("state", "hour").aggregate({ flights: "count", medianDelay: ["median", "delay"] })
      .query().where({ flights: { gte: 1000 } }).sortBy(["medianDelay", false]).limit(5).toTable(),
);

const slice = flights.slice(1_000_000, 1_050_000);
const path = await Deno.makeTempFile({ suffix: ".json" });
try {
  await Deno.writeTextFile(path, JSON.stringify(slice));
  const text = await Deno.readTextFile(path);
  deepStrictEqual([...Table.load(text)], [...slice]);
  console.log(
    `\nA slice of ${slice.length} rows went to ${text.length} bytes of JSON and came back the same.`,
  );
} finally {
  await Deno.remove(path);
}
