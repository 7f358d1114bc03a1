/// <reference lib="dom" />
import type { Condition, Query } from "@colonnade/table";
import { type Bins, histogram } from "./histogram.ts";
import { loadFlights } from "./load.ts";

const BINS: Record<string, Bins> = {
  hour: { start: 0, width: 1, count: 24 },
  delay: { start: -60, width: 10, count: 30 },
  distance: { start: 0, width: 100, count: 30 },
};
const FACETS = ["origin", "destination"];
const ROWS = 11;

const find = <T extends HTMLElement>(selector: string) => document.querySelector<T>(selector)!;
const format = (value: number) => value.toLocaleString("en-US");

/** Strings become text nodes, so data is never taken for markup. */
function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

const flights = await loadFlights(find("progress")).catch((error) => {
  find("#status").textContent = `The flights did not load: ${error.message}`;
  throw error;
});
find("progress").hidden = true;
find("main").hidden = false;

const conditions = new Map<string, Condition<number | string>>();
const picked = (column: string) => [...conditions.get(column)?.in ?? []] as string[];
let isDirty = false;

function setCondition(column: string, condition?: Condition<number | string>): void {
  if (JSON.stringify(condition) === JSON.stringify(conditions.get(column))) return;
  if (condition) conditions.set(column, condition);
  else conditions.delete(column);
  if (!isDirty) requestAnimationFrame(refresh);
  isDirty = true;
}

/** Each view obeys every condition but its own, so that it keeps showing the alternatives. */
function matching(except?: string): Query {
  const query: Query = flights.query().derive((c) => ({ hour: c.date.hour() }));
  for (const [column, condition] of conditions) {
    if (column !== except) query.where({ [column]: condition });
  }
  return query;
}

const charts = Object.entries(BINS).map(([column, bins]) => ({
  count: () => matching(column).derive((c) => ({ bin: c[column].bin(bins.width) })).countBy("bin"),
  ...histogram(find(`#${column}`), bins, (range) => setCondition(column, range)),
}));

function drawFacet(column: string, counts: Map<string, number>): void {
  const chosen = picked(column);
  const ranked = [...counts.keys()].sort((a, b) => counts.get(b)! - counts.get(a)!);
  const shown = [...new Set([...chosen, ...ranked])].slice(0, Math.max(ROWS + 1, chosen.length));
  find(`#${column} div`).replaceChildren(...shown.map((airport) => {
    const count = counts.get(airport) ?? 0;
    const button = element("button", element("b", airport), format(count));
    button.ariaPressed = `${chosen.includes(airport)}`;
    button.style.setProperty("--share", `${100 * count / (counts.get(ranked[0]) ?? 1)}%`);
    button.onclick = () => {
      const next = chosen.includes(airport)
        ? chosen.filter((other) => other !== airport)
        : [...chosen, airport];
      setCondition(column, next.length > 0 ? { in: next } : undefined);
    };
    return button;
  }));
}

function refresh(): void {
  isDirty = false;
  const started = performance.now();
  const bars = charts.map(({ count }) => count());
  const facets = FACETS.map((column) => matching(column).countBy(column));
  const { results, total } = matching().sortBy(["delay", false]).limit(ROWS).exec();
  const time = (performance.now() - started).toFixed(1);

  charts.forEach(({ draw }, i) => draw(bars[i]));
  FACETS.forEach((column, i) => drawFacet(column, facets[i]));
  find("tbody").replaceChildren(...results.map(({ date, origin, destination, distance, delay }) => {
    const when = date.toISOString().slice(0, 16).replace("T", " ");
    return element(
      "tr",
      ...[when, origin, destination, format(distance), format(delay)].map((text) =>
        element("td", text)
      ),
    );
  }));
  find("#status").replaceChildren(
    element("b", format(total)),
    ` of ${
      format(flights.length)
    } flights · six queries in ${time} ms · ${flights.query().explain().kernels} kernels`,
  );
}

find("#reset").onclick = () => {
  for (const { clear } of charts) clear();
  for (const column of FACETS) setCondition(column);
};
refresh();
