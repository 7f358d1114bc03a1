// Time zones, by the host's own rules. `Intl` takes microseconds to answer, so it is asked only
// about the ends of each stretch of time that the data falls in.
import { CYCLE_DAYS, DAY } from "./calendar.ts";

/** About three days. No zone changes its offset twice in so short a time. */
const STRETCH = 2 ** 28;
const CYCLE = CYCLE_DAYS * DAY;
/** In 1799. No offset changed before. */
const FIRST_TIME = -20_000 * STRETCH;
/** In 2225. From here on, only yearly rules apply, which repeat as the calendar does. */
const REPEATS_FROM = 30_000 * STRETCH;
/** In place of a stretch's offset. Real ones are whole seconds. */
const UNKNOWN = 1;
const CHANGING = 2;
const MAX_KEPT_ZONES = 16;

interface Change {
  readonly time: number;
  readonly before: number;
  readonly after: number;
}

/** The first time in `(from, to]` whose offset is not that of `from`. */
function findChange(from: number, to: number, offsetAt: (time: number) => number): number {
  const before = offsetAt(from);
  while (to - from > 1) {
    const middle = from + Math.floor((to - from) / 2);
    if (offsetAt(middle) === before) from = middle;
    else to = middle;
  }
  return to;
}

/** A *local* time is an instant plus its offset: what the zone's clocks show, read as UTC. */
export class Zone {
  readonly #format: Intl.DateTimeFormat;
  readonly #offsets = new Int32Array(Math.ceil((REPEATS_FROM + CYCLE - FIRST_TIME) / STRETCH));
  readonly #changes = new Map<number, Change>();

  constructor(format: Intl.DateTimeFormat) {
    this.#format = format;
    this.#offsets.fill(UNKNOWN);
  }

  offsetAt(time: number): number {
    if (!(time >= FIRST_TIME)) time = FIRST_TIME;
    else if (time >= REPEATS_FROM) time = REPEATS_FROM + ((time - REPEATS_FROM) % CYCLE || 0);
    const stretch = (time - FIRST_TIME) / STRETCH | 0;
    if (this.#offsets[stretch] === UNKNOWN) this.#learn(stretch);
    const offset = this.#offsets[stretch];
    if (offset !== CHANGING) return offset;
    const change = this.#changes.get(stretch)!;
    return time < change.time ? change.before : change.after;
  }

  toLocal(times: Float64Array, locals: Float64Array): void {
    for (let i = 0; i < times.length; i++) locals[i] = times[i] + this.offsetAt(times[i]);
  }

  /** When the clocks first showed `local`, or jumped over it. */
  firstInstant(local: number): number {
    const before = this.offsetAt(local - DAY);
    if (this.offsetAt(local - before) === before) return local - before;
    const after = this.offsetAt(local + DAY);
    if (this.offsetAt(local - after) === after) return local - after;
    return findChange(local - after, local - before, (time) => this.offsetAt(time));
  }

  #learn(stretch: number): void {
    const start = FIRST_TIME + stretch * STRETCH;
    const before = this.#ask(start);
    const after = this.#ask(start + STRETCH);
    this.#offsets[stretch] = before === after ? before : CHANGING;
    if (before === after) return;
    const time = findChange(start, start + STRETCH, (time) => this.#ask(time));
    this.#changes.set(stretch, { time, before, after });
  }

  #ask(time: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT(.)(\d\d):(\d\d)(?::(\d\d))?/.exec(this.#format.format(time)) ?? [];
    return (sign === "+" ? 1000 : -1000) * (3600 * +hours + 60 * +minutes + +seconds) | 0;
  }
}

const zones = new Map<string, Zone>();

/** Undefined if the host knows no such zone. */
export function zoneNamed(timeZone: string): Zone | undefined {
  if (zones.has(timeZone)) return zones.get(timeZone);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  if (zones.size === MAX_KEPT_ZONES) zones.clear();
  const zone = new Zone(format);
  zones.set(timeZone, zone);
  return zone;
}
