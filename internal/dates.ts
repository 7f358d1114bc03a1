const ISO_DATE =
  /^((?:\d{4}|[+-]\d{6})-\d\d-(\d\d))(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3}0*)?)?)(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/**
 * The moment that ISO 8601 text names, in UTC unless it has an offset. Unlike `Date.parse`, it
 * refuses other spellings, February 30, and digits finer than a `Date` keeps.
 */
export function parseDate(text: string): Date | undefined {
  const [, calendarDay, day, time = "00:00", hours = "+00", minutes = "00"] = ISO_DATE.exec(text) ??
    [];
  if (!day || +day > 28 && new Date(calendarDay).getUTCDate() !== +day) return undefined;
  const date = new Date(`${calendarDay}T${time}${hours}:${minutes}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
