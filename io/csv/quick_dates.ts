// Dates that all have one ISO 8601 layout, from bytes and back to the same text.
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { HOUR, MINUTE, startOfDay } from "../dates/calendar.ts";
import { areTooOdd, type Cells, type DateSpelling, type Parsed } from "./parts.ts";
import { textAt } from "./records.ts";

/** Each field is where `toISOString` has it. The group is what follows the last field. */
const LAYOUT =
  /^\d{4}(?:-\d\d-|\/\d\d\/)\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{3})?)?(0*Z?|\+00(?::00)?))?$/;
const MAX_BYTES = 40;
const MAX_CELLS_TRIED = 16;
const ZERO = 48;

function modelOf({ bytes, bounds, first, stride, length }: Cells): string | undefined {
  for (let row = 0, tried = 0; row < length && tried < MAX_CELLS_TRIED; row++) {
    const start = bounds[first + row * stride];
    const end = bounds[first + row * stride + 1];
    if (start === end) continue;
    tried++;
    const text = end - start <= MAX_BYTES ? textAt(bytes, start, end) : "";
    if (LAYOUT.test(text)) return text;
  }
  return undefined;
}

const endOfFields = (model: string): number => model.length - (LAYOUT.exec(model)![1]?.length ?? 0);

/** The number that two digits spell, or a large negative one. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : -1e6;
}

/** The time of day of a date at `at` whose fields take `size` bytes, or -1. */
function clockAt(bytes: Uint8Array, at: number, size: number): number {
  const hour = pairAt(bytes, at + 11);
  const minute = pairAt(bytes, at + 14);
  const second = size > 16 ? pairAt(bytes, at + 17) : 0;
  const hundredths = size > 19 ? pairAt(bytes, at + 20) : 0;
  const lastTwo = size > 19 ? pairAt(bytes, at + 21) : 0;
  if ((hour | minute | second | hundredths | lastTwo) < 0) return -1;
  if (hour > 23 || minute > 59 || second > 59) return -1;
  return hour * HOUR + minute * MINUTE + second * 1000 + hundredths * 10 + lastTwo % 10;
}

/** Writes the times of the cells that are like the first to `values`. Undefined if most are not. */
export function parseDates(cells: Cells, values: Float64Array): Parsed | undefined {
  const model = modelOf(cells);
  if (model === undefined) return undefined;
  const { bytes, bounds, stride, length } = cells;
  const size = endOfFields(model);
  const modelBytes = Uint8Array.from(model, (character) => character.charCodeAt(0));
  const fixed = Uint8Array.from(modelBytes.keys()).filter((i) => i >= size || /\D/.test(model[i]));
  const oddRows: number[] = [];
  let nulls: Bitfield | undefined;
  let lastDay = -1;
  let midnight = NaN;
  let sampleAt = -1;
  for (let row = 0, slot = cells.first; row < length; row++, slot += stride) {
    const at = bounds[slot];
    const cellSize = bounds[slot + 1] - at;
    let time = NaN;
    if (cellSize === modelBytes.length) {
      let difference = 0;
      for (let i = 0; i < fixed.length; i++) {
        difference |= bytes[at + fixed[i]] ^ modelBytes[fixed[i]];
      }
      const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2);
      const month = pairAt(bytes, at + 5);
      const day = pairAt(bytes, at + 8);
      if (difference === 0 && (year | month | day) >= 0) {
        const key = year << 14 | month << 7 | day;
        if (key !== lastDay) midnight = startOfDay(year, month, day);
        lastDay = key;
        const clock = size > 10 ? clockAt(bytes, at, size) : 0;
        if (clock >= 0) time = midnight + clock;
      }
    }
    if (time === time) {
      values[row] = time;
      sampleAt = at;
      continue;
    }
    if (cellSize > 0 && areTooOdd(oddRows.push(row), row)) return undefined;
    setBit(nulls ??= createBitfield(length), row);
    values[row] = 0;
  }
  if (sampleAt < 0) return undefined;
  const samples = [textAt(bytes, sampleAt, sampleAt + model.length)];
  return { spelling: { form: "dates", model }, nulls, oddRows, samples };
}

export function spellDate(time: number, { model }: DateSpelling): string {
  const size = endOfFields(model);
  const iso = new Date(time).toISOString();
  return model.replace(/\d/g, (digit, at: number) => at < size ? iso[at] : digit);
}
