// The Gregorian calendar on milliseconds, with no time zone. It repeats every 400 years, weekdays
// included, so a table of one such cycle answers for any day.

export const DAY = 86_400_000;
export const CYCLE_DAYS = 146_097;
const CYCLE_YEARS = 400;
/** The tables begin here, so that most dates fall in the first cycle. */
const FIRST_YEAR = 1800;
const FIRST_DAY = -62_091;

/** Writes a number for each of `times`. The two may be the same array. */
export type TimeLoop = (times: Float64Array, results: Float64Array) => void;

/** For a month, by its year and its number from 0: what its first day gives. */
type MonthRule = (year: number, month: number) => number;

function daysBefore(year: number, month: number): number {
  return Date.UTC(year, month) / DAY - FIRST_DAY;
}

/** Each later day of a month gives `step` more than the one before. */
function cycleTable(rule: MonthRule, step: number): Uint16Array {
  const table = new Uint16Array(CYCLE_DAYS);
  let day = 0;
  for (let year = FIRST_YEAR; day < CYCLE_DAYS; year++) {
    for (let month = 0; month < 12; month++) {
      const end = daysBefore(year, month + 1);
      for (let value = rule(year, month); day < end; value += step) table[day++] = value;
    }
  }
  return table;
}

function lookUp(times: Float64Array, results: Float64Array, table: Uint16Array, perCycle: number) {
  for (let i = 0; i < times.length; i++) {
    const day = Math.floor(times[i] / DAY) - FIRST_DAY | 0;
    if (day >= 0 && day < CYCLE_DAYS) {
      results[i] = table[day];
    } else {
      const cycle = Math.floor(day / CYCLE_DAYS);
      results[i] = table[day - cycle * CYCLE_DAYS] + cycle * perCycle;
    }
  }
}

function goBack(times: Float64Array, results: Float64Array, daysPast: Uint16Array): void {
  for (let i = 0; i < times.length; i++) {
    const day = Math.floor(times[i] / DAY) | 0;
    let place = day - FIRST_DAY;
    if (place < 0 || place >= CYCLE_DAYS) place = (place % CYCLE_DAYS + CYCLE_DAYS) % CYCLE_DAYS;
    results[i] = (day - daysPast[place]) * DAY;
  }
}

function calendarPart(rule: MonthRule, step: number, perCycle = 0): TimeLoop {
  let table: Uint16Array | undefined;
  return (times, results) => lookUp(times, results, table ??= cycleTable(rule, step), perCycle);
}

function startOfMonths(months: number): TimeLoop {
  const rule: MonthRule = (year, month) =>
    daysBefore(year, month) - daysBefore(year, month - month % months);
  let table: Uint16Array | undefined;
  return (times, results) => goBack(times, results, table ??= cycleTable(rule, 1));
}

/** Counts units of `size` round and round, from `first`. 1970 began `lead` units into a round. */
function clockPart(size: number, count: number, first = 0, lead = 0): TimeLoop {
  return (times, results) => {
    for (let i = 0; i < times.length; i++) {
      const units = Math.floor(times[i] / size) + lead;
      results[i] = units - Math.floor(units / count) * count + first;
    }
  };
}

/** 1970 began `lead` milliseconds into a unit. */
function startOfFixed(size: number, lead = 0): TimeLoop {
  return (times, results) => {
    for (let i = 0; i < times.length; i++) {
      results[i] = Math.floor((times[i] + lead) / size) * size - lead;
    }
  };
}

export const PARTS = {
  year: calendarPart((year) => year, 0, CYCLE_YEARS),
  month: calendarPart((_, month) => month + 1, 0),
  day: calendarPart(() => 1, 1),
  hour: clockPart(3_600_000, 24),
  minute: clockPart(60_000, 60),
  weekday: clockPart(DAY, 7, 1, 3),
};

export const CLOCK_UNITS: ReadonlyMap<string, TimeLoop> = new Map([
  ["second", startOfFixed(1000)],
  ["minute", startOfFixed(60_000)],
  ["hour", startOfFixed(3_600_000)],
]);

/** For each unit, the loop that finds its start. */
export const UNITS: ReadonlyMap<string, TimeLoop> = new Map([
  ...CLOCK_UNITS,
  ["day", startOfFixed(DAY)],
  ["week", startOfFixed(7 * DAY, 3 * DAY)],
  ["month", startOfMonths(1)],
  ["quarter", startOfMonths(3)],
  ["year", startOfMonths(12)],
]);
