// Three million US flights of 2001, from the Bureau of Transportation Statistics by way of vega-datasets.
import type { Table } from "@colonnade/table";
import { readTable } from "@colonnade/table/file";

export interface Flight {
  date: Date;
  /** Minutes late. */
  delay: number;
  /** Miles. */
  distance: number;
  origin: string;
  destination: string;
}

export const FLIGHTS = new URL(
  "../node_modules/vega-datasets/data/flights-3m.parquet",
  import.meta.url,
);

export const AIRPORTS = new URL("airports.csv", FLIGHTS);

/** With narrow integers, which are numbers and so can be sent as JSON. */
export function readFlights(): Promise<Table<Flight>> {
  let shown = -1;
  return readTable<Flight>(FLIGHTS, {
    // The file has 64-bit integers, which would be bigints.
    schema: { delay: { type: "i16" }, distance: { type: "u16" } },
    onProgress(fraction) {
      const percent = 20 * Math.floor(5 * fraction);
      if (percent <= shown) return;
      shown = percent;
      console.log(`Reading flights-3m.parquet: ${percent}%`);
    },
  });
}
