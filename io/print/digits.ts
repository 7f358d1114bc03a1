// Numbers and dates as ASCII, with no string made. Each function returns the end of what it wrote.

/** More than any function here writes, with quotes around it. */
export const MAX_DIGITS = 32;

/** Up to 15 digits, a decimal is the shortest spelling of the double that is nearest to it. */
const SHORT = 1e15;
/** Below this, JavaScript writes an exponent. */
const LEAST_PLAIN = 1e-6;
const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const COLON = 0x3a;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = Int32Array.from({ length: 10_000 }, (_, n) => {
  const digit = (unit: number) => ZERO + Math.floor(n / unit) % 10;
  return digit(1000) | digit(100) << 8 | digit(10) << 16 | digit(1) << 24;
});

function putBelow10000(n: number, view: DataView, at: number): number {
  const zeros = Number(n < 10) + Number(n < 100) + Number(n < 1000);
  view.setInt32(at, QUADS[n] >>> 8 * zeros, true);
  return at + 4 - zeros;
}

function putWhole(n: number, view: DataView, at: number): number {
  if (n < 10_000) return putBelow10000(n | 0, view, at);
  const high = Math.floor(n / 10_000);
  const end = high < 10_000 ? putBelow10000(high | 0, view, at) : putWhole(high, view, at);
  view.setInt32(end, QUADS[n - high * 10_000 | 0], true);
  return end + 4;
}

/** As `String(value)`, for most numbers of up to 15 digits. For others it returns -1. */
export function putShortNumber(value: number, view: DataView, at: number): number {
  const size = Math.abs(value);
  if (!(size < SHORT) || (size < LEAST_PLAIN && !Object.is(value, 0))) return -1;
  view.setUint8(at, MINUS);
  const start = at + Number(value < 0);
  const whole = Math.floor(size);
  if (whole === size) return putWhole(whole, view, start);

  const scale = size < 1e7 ? 1e8 : 1e4;
  const scaled = Math.round(size * scale);
  if (scaled >= SHORT || scaled / scale !== size) return -1;
  const eightPlaces = (scaled - whole * scale) * (1e8 / scale) | 0;
  const point = putWhole(whole, view, start);
  view.setUint8(point, POINT);
  view.setInt32(point + 1, QUADS[eightPlaces / 10_000 | 0], true);
  view.setInt32(point + 5, QUADS[eightPlaces % 10_000], true);
  let end = point + 9;
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

const DAY = 86_400_000;
const YEAR_1 = Date.parse("0001-01-01");
const YEAR_10000 = Date.parse("+010000-01-01");
/** Years are counted from March, so that a leap day comes last. */
const DAYS_FROM_MARCH_OF_YEAR_0 = 719_468;
const DAYS_IN_400_YEARS = 146_097;
const DAYS_IN_4_YEARS = 1461;
const DAYS_IN_5_MONTHS = 153;

/** Two digits and the mark after them. */
function putPair(n: number, mark: number, view: DataView, at: number): void {
  view.setInt32(at, QUADS[n] >>> 16 | mark << 16, true);
}

/** As `toISOString`, for the years 1 to 9999. For others it returns -1. */
export function putDate(time: number, view: DataView, at: number): number {
  if (time < YEAR_1 || time >= YEAR_10000) return -1;
  const days = Math.floor(time / DAY);
  const quarterDays = 4 * (days + DAYS_FROM_MARCH_OF_YEAR_0) + 3 | 0;
  const century = quarterDays / DAYS_IN_400_YEARS | 0;
  const inCentury = quarterDays % DAYS_IN_400_YEARS | 3;
  const fifthDays = 5 * (inCentury % DAYS_IN_4_YEARS >> 2) + 2;
  const fromMarch = fifthDays / DAYS_IN_5_MONTHS | 0;
  const nextYear = Number(fromMarch >= 10);
  view.setInt32(at, QUADS[100 * century + (inCentury / DAYS_IN_4_YEARS | 0) + nextYear], true);
  view.setUint8(at + 4, MINUS);
  putPair(fromMarch + 3 - 12 * nextYear, MINUS, view, at + 5);
  putPair((fifthDays % DAYS_IN_5_MONTHS / 5 | 0) + 1, LETTER_T, view, at + 8);

  const milliseconds = time - days * DAY | 0;
  const seconds = milliseconds / 1000 | 0;
  putPair(seconds / 3600 | 0, COLON, view, at + 11);
  putPair((seconds / 60 | 0) % 60, COLON, view, at + 14);
  putPair(seconds % 60, POINT, view, at + 17);
  view.setInt32(at + 20, QUADS[milliseconds % 1000] >>> 8 | LETTER_Z << 24, true);
  return at + 24;
}
