const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d{1,3})0*)?)?(?:Z|([+-]\d\d)(?::?(\d\d))?)?)?$/;

/**
 * The moment that ISO 8601 text names, in UTC unless it has an offset. Unlike `Date.parse`, it
 * refuses other spellings, February 30, and digits finer than a `Date` keeps.
 */
export function parseDate(text: string): Date | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [, year, month, day, time = "00:00", seconds = ":00", fraction = "", hours, minutes] =
    match;
  const calendarDay = `${year}-${month}-${day}`;
  if (Number(day) > 28 && new Date(calendarDay).getUTCDate() !== Number(day)) return undefined;
  const zone = hours ? `${hours}:${minutes ?? "00"}` : "Z";
  const date = new Date(`${calendarDay}T${time}${seconds}.${fraction.padEnd(3, "0")}${zone}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
