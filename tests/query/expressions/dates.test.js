import { describe, it } from "node:test";
import { assertEquals, assertThrows } from "@std/assert";
import { Table } from "@colonnade/table";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const PARTS = ["year", "month", "day", "hour", "minute", "weekday"];
const UNITS = ["second", "minute", "hour", "day", "week", "month", "quarter", "year"];

function derived(times, build) {
  const table = new Table({ at: { type: "date", cardinality: [0, 1] } });
  table.addRows(times.map((time) => ({ at: time === null ? null : new Date(time) })));
  return [...table.query().derive((c) => ({ out: build(c.at) }))].map((row) => row.out);
}

const spread = (from, to, count) =>
  Array.from({ length: count }, (_, i) => Math.round(from + (to - from) * i / (count - 1)));

function partOf(part, time) {
  const date = new Date(time);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    weekday: date.getUTCDay() || 7,
  }[part];
}

function startOf(unit, time) {
  const date = new Date(time);
  if (unit === "second") return date.setUTCMilliseconds(0);
  if (unit === "minute") return date.setUTCSeconds(0, 0);
  if (unit === "hour") return date.setUTCMinutes(0, 0, 0);
  const midnight = date.setUTCHours(0, 0, 0, 0);
  if (unit === "day") return midnight;
  if (unit === "week") return midnight - (partOf("weekday", time) - 1) * DAY;
  const month = date.getUTCMonth();
  return date.setUTCMonth(month - month % { month: 1, quarter: 3, year: 12 }[unit], 1);
}

describe("date expressions", () => {
  const times = [
    ...spread(-8.63e15, 8.64e15, 997),
    ...spread(-6e12, 8e12, 1999),
    ...["1800-01-01", "1900-03-01", "1970-01-01", "2000-03-01", "2200-01-01", "0000-01-01"]
      .flatMap((day) => [Date.parse(day) - 1, Date.parse(day)]),
  ];

  it("agree with Date in UTC", () => {
    for (const part of PARTS) {
      assertEquals(derived(times, (at) => at[part]()), times.map((time) => partOf(part, time)));
    }
    for (const unit of UNITS) {
      const starts = derived(times, (at) => at.trunc(unit));
      assertEquals(starts.map(Number), times.map((time) => startOf(unit, time)), unit);
    }
  });

  it("keep nulls, and give only valid dates", () => {
    assertEquals(derived([null, 0], (at) => at.hour("Asia/Tokyo")), [null, 9]);
    assertEquals(derived([null, -8.64e15], (at) => at.trunc("year")), [null, new Date(-8.64e15)]);
  });

  it("agree with Intl in a zone", () => {
    const times = [...spread(-8e12, 4e13, 200), ...spread(1.6e12, 1.64e12, 200), 8e15];
    for (const timeZone of ["America/New_York", "Australia/Lord_Howe", "Asia/Kathmandu"]) {
      for (const part of ["day", "hour", "minute"]) {
        const format = new Intl.DateTimeFormat("en", {
          timeZone,
          hourCycle: "h23",
          ...{ day: "numeric", hour: "numeric", minute: "numeric" },
        });
        const shown = (time) => +format.formatToParts(time).find(({ type }) => type === part).value;
        assertEquals(derived(times, (at) => at[part](timeZone)), times.map(shown), timeZone);
      }
    }
  });

  it("truncate to the instant at which the local unit began", () => {
    const cases = [
      ["America/New_York", "day", "2021-03-14T12:00-04:00", "2021-03-14T00:00-05:00"],
      ["America/New_York", "month", "2021-11-20T12:00-05:00", "2021-11-01T00:00-04:00"],
      ["America/New_York", "hour", "2021-11-07T01:59-04:00", "2021-11-07T01:00-04:00"],
      ["America/New_York", "hour", "2021-11-07T01:00-05:00", "2021-11-07T01:00-05:00"],
      ["America/New_York", "year", "1850-06-01T00:00Z", "1850-01-01T04:56:02Z"],
      ["America/Sao_Paulo", "day", "2017-10-15T12:00-02:00", "2017-10-15T01:00-02:00"],
      ["America/Havana", "day", "2021-11-07T00:30-05:00", "2021-11-07T00:00-04:00"],
      ["Australia/Lord_Howe", "hour", "2021-10-03T02:45+11:00", "2021-10-03T02:30+11:00"],
      ["Australia/Lord_Howe", "hour", "2021-04-04T01:45+10:30", "2021-04-04T01:00+11:00"],
      ["Asia/Kolkata", "hour", "1969-12-31T23:10+05:30", "1969-12-31T23:00+05:30"],
      ["Pacific/Apia", "day", "2011-12-31T05:00+14:00", "2011-12-31T00:00+14:00"],
      ["Pacific/Apia", "week", "2011-12-31T05:00+14:00", "2011-12-26T00:00-10:00"],
    ];
    for (const [zone, unit, time, start] of cases) {
      assertEquals(derived([time], (at) => at.trunc(unit, zone)), [new Date(start)], time);
    }
  });

  it("refuse an unknown zone or unit", () => {
    const builds = [(at) => at.hour("Mars/Base"), (at) => at.day(2), (at) => at.trunc("decade")];
    for (const build of builds) {
      assertEquals(assertThrows(() => derived([], build)).code, "INVALID_QUERY");
    }
  });
});
