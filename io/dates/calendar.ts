// The proleptic Gregorian calendar, as `Date` has it.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The days of a common year before each month, and in all. */
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_DAYS_BEFORE_1970 = 477;
/** Two-digit years from this one on lie in the 1900s, and those below it in the 2000s. */
const PIVOT_YEAR = 69;

const MONTH_NAMES = [
  "january",
  "february",
  "march",
  "april",
  "may",
  "june",
  "july",
  "august",
  "september",
  "october",
  "november",
  "december",
];

const MONTHS = new Map(MONTH_NAMES.flatMap((name, i) => [[name, i + 1], [name.slice(0, 3), i + 1]]))
  .set("sept", 9);

/** The month from 1 that has this lower-case English name or abbreviation, or NaN. */
export function monthNamed(name: string): number {
  return MONTHS.get(name) ?? NaN;
}

export function fullYear(twoDigits: number): number {
  return twoDigits + (twoDigits < PIVOT_YEAR ? 2000 : 1900);
}

/** The time at which a day begins in UTC, or NaN if there is no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1)) return NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = DAYS_BEFORE[month - 1] + (month > 2 ? leapDay : 0);
  if (before + day > DAYS_BEFORE[month] + (month > 1 ? leapDay : 0)) return NaN;
  const last = year - 1;
  const leapDays = Math.floor(last / 4) - Math.floor(last / 100) + Math.floor(last / 400);
  return (365 * (year - 1970) + leapDays - LEAP_DAYS_BEFORE_1970 + before + day - 1) * DAY;
}
