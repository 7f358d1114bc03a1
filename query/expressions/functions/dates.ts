import { LAST_MILLISECOND } from "../../../columns/kinds/date.ts";
import type { Call, Method, Methods } from "../function.ts";
import { CLOCK_UNITS, PARTS, type TimeLoop, UNITS } from "./calendar.ts";
import { type Zone, zoneNamed } from "./zones.ts";

/** Undefined for UTC. */
function zoneOf({ expect }: Call, name: unknown): Zone | undefined {
  if (name === undefined || name === "UTC") return undefined;
  const zone = typeof name === "string" ? zoneNamed(name) : undefined;
  expect(zone, 'an IANA time zone, such as "Europe/Paris"', name);
  return zone;
}

function inZone(loop: TimeLoop, zone: Zone | undefined): TimeLoop {
  if (!zone) return loop;
  return (times, results) => {
    zone.toLocal(times, results);
    loop(results, results);
  };
}

function partMethod(part: TimeLoop): Method {
  return {
    settings: 1,
    gives: "number",
    prepare(call) {
      const loop = inZone(part, zoneOf(call, call.settings[0]));
      return ([dates], out) => loop(dates.doubles(), out);
    },
  };
}

/** Turns local starts into instants. An hour that the clocks repeat is two hours, a day never two. */
function toInstants(zone: Zone, times: Float64Array, starts: Float64Array, canRepeat: boolean) {
  for (let i = 0; i < starts.length; i++) {
    if (canRepeat) {
      const offset = zone.offsetAt(times[i]);
      if (zone.offsetAt(starts[i] - offset) === offset) {
        starts[i] -= offset;
        continue;
      }
    }
    starts[i] = zone.firstInstant(starts[i]);
  }
}

/** The year of the first `Date` began before any `Date` can. */
function keepInRange(starts: Float64Array): void {
  for (let i = 0; i < starts.length; i++) {
    if (starts[i] < -LAST_MILLISECOND) starts[i] = -LAST_MILLISECOND;
  }
}

const trunc: Method = {
  settings: 2,
  gives: "date",
  prepare(call) {
    const [unit, zoneName] = call.settings as string[];
    call.expect(UNITS.has(unit), `one of ${[...UNITS.keys()].join(", ")}`, unit);
    const zone = zoneOf(call, zoneName);
    const loop = inZone(UNITS.get(unit)!, zone);
    return ([dates], out) => {
      const times = dates.doubles();
      loop(times, out);
      if (zone) toInstants(zone, times, out, CLOCK_UNITS.has(unit));
      keepInRange(out);
    };
  },
};

export const DATE_METHODS: Methods = {
  ...Object.fromEntries(Object.entries(PARTS).map(([name, part]) => [name, partMethod(part)])),
  trunc,
};
