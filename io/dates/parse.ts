// Dates as files spell them, read from UTF-8. They are in UTC unless they have an offset.
import { expectInput } from "../../internal/errors.ts";
import { fullYear, HOUR, MINUTE, monthNamed, startOfDay } from "./calendar.ts";

/** Whether `03/04/2024` has the day or the month first. */
export type DateOrder = "dmy" | "mdy";

export function checkDateOrder(order: unknown = "dmy"): void {
  expectInput(order === "dmy" || order === "mdy", 'opts.dateOrder to be "dmy" or "mdy"', order);
}

const [SPACE, PLUS, COMMA, DASH, DOT, SLASH, ZERO, COLON, LETTER_T, LETTER_Z, SMALL_A, SMALL_Z] =
  Array.from(" +,-./0:TZaz", (character) => character.charCodeAt(0));
const LOWER_CASE = 0x20;
const LONGEST_WORD = "september".length;
const LAST_MILLISECOND = 8.64e15;
const NO_BYTES = new Uint8Array(0);

/** Reads one date at a time. Whatever is malformed is NaN, which spreads to the result. */
class DateScanner {
  #bytes: Uint8Array = NO_BYTES;
  #at = 0;
  #end = 0;
  /** How many digits the last number had. */
  #digits = 0;
  /** Whether the last text was like `10.11.12`, which is as often a version or a code. */
  isDoubtful = false;

  scan(bytes: Uint8Array, start: number, end: number, order: DateOrder | undefined): number {
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
    this.isDoubtful = false;
    let time = this.#day(order);
    if (this.#at < end) time += this.#timeOfDay();
    this.#bytes = NO_BYTES;
    return this.#at === end && Math.abs(time) <= LAST_MILLISECOND ? time : NaN;
  }

  #peek(): number {
    return this.#at < this.#end ? this.#bytes[this.#at] : 0;
  }

  #skip(byte: number): boolean {
    const isThere = this.#peek() === byte;
    if (isThere) this.#at++;
    return isThere;
  }

  #isAtLetter(): boolean {
    const letter = this.#peek() | LOWER_CASE;
    return letter >= SMALL_A && letter <= SMALL_Z;
  }

  #number(leastDigits: number, mostDigits: number): number {
    const bytes = this.#bytes;
    const start = this.#at;
    const end = Math.min(this.#end, start + mostDigits);
    let value = 0;
    let at = start;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    this.#at = at;
    this.#digits = at - start;
    return at - start >= leastDigits ? value : NaN;
  }

  #word(): string {
    let word = "";
    while (this.#isAtLetter() && word.length <= LONGEST_WORD) {
      word += String.fromCharCode(this.#bytes[this.#at++] | LOWER_CASE);
    }
    return word;
  }

  #year(): number {
    const year = this.#number(2, 4);
    if (this.#digits === 2) return fullYear(year);
    return this.#digits === 4 ? year : NaN;
  }

  #day(order: DateOrder | undefined): number {
    if (this.#isAtLetter()) return this.#dayWithNameFirst();
    if (this.#skip(PLUS)) return this.#dayAfterYear(this.#number(6, 6));
    if (this.#skip(DASH)) return this.#dayAfterYear(-this.#number(6, 6) || NaN);
    const first = this.#number(1, 4);
    if (this.#digits === 4) return this.#dayAfterYear(first);
    const separator = this.#peek();
    const isSeparator = separator === SPACE || (separator >= DASH && separator <= SLASH);
    if (this.#digits > 2 || !this.#skip(separator) || !isSeparator) return NaN;

    const isNamed = this.#isAtLetter();
    const second = isNamed ? monthNamed(this.#word()) : this.#number(1, 2);
    if (!this.#skip(separator)) return NaN;
    const year = this.#year();
    if (isNamed) return startOfDay(year, second, first);
    if (order === undefined || separator === SPACE) return NaN;
    this.isDoubtful = this.#digits === 2 && separator !== SLASH;
    return order === "dmy" ? startOfDay(year, second, first) : startOfDay(year, first, second);
  }

  /** The rest of `2014-7-1` or `2014/07/01`. */
  #dayAfterYear(year: number): number {
    const separator = this.#peek() === SLASH ? SLASH : DASH;
    if (!this.#skip(separator)) return NaN;
    const month = this.#number(1, 2);
    return this.#skip(separator) ? startOfDay(year, month, this.#number(1, 2)) : NaN;
  }

  /** `Jan 1 2000` or `January 1, 2000`. */
  #dayWithNameFirst(): number {
    const month = monthNamed(this.#word());
    this.#skip(DOT);
    if (!this.#skip(SPACE)) return NaN;
    this.#skip(SPACE);
    const day = this.#number(1, 2);
    this.#skip(COMMA);
    return this.#skip(SPACE) ? startOfDay(this.#year(), month, day) : NaN;
  }

  #timeOfDay(): number {
    if (!this.#skip(LETTER_T)) {
      this.#skip(COMMA);
      if (!this.#skip(SPACE)) return NaN;
    }
    const hours = this.#number(1, 2);
    const minutes = this.#skip(COLON) ? this.#number(2, 2) : NaN;
    const milliseconds = this.#skip(COLON) ? this.#secondsInMilliseconds() : 0;
    if (minutes > 59) return NaN;
    const time = hours * HOUR + minutes * MINUTE + milliseconds;
    if (!(time <= 24 * HOUR)) return NaN;
    return this.#at === this.#end ? time : this.#afterSuffix(time);
  }

  /** Digits finer than a millisecond are cut off. */
  #secondsInMilliseconds(): number {
    const seconds = this.#number(2, 2);
    if (seconds > 59) return NaN;
    if (!this.#skip(DOT)) return 1000 * seconds;
    let fraction = this.#number(1, 3);
    for (let digits = this.#digits; digits < 3; digits++) fraction *= 10;
    this.#number(0, this.#end - this.#at);
    return 1000 * seconds + fraction;
  }

  /** Applies `AM` or `PM`, and the zone. */
  #afterSuffix(time: number): number {
    this.#skip(SPACE);
    if (this.#skip(LETTER_Z)) return time;
    if (this.#skip(PLUS)) return time - this.#offset();
    if (this.#skip(DASH)) return time + this.#offset();
    const word = this.#word();
    if (word === "utc" || word === "gmt") return time;
    if ((word !== "am" && word !== "pm") || time < HOUR || time >= 13 * HOUR) return NaN;
    const ofDay = time % (12 * HOUR) + (word === "pm" ? 12 * HOUR : 0);
    if (this.#at === this.#end) return ofDay;
    return ofDay + this.#afterSuffix(0);
  }

  #offset(): number {
    const hours = this.#number(2, 2);
    const minutes = this.#skip(COLON) || this.#at < this.#end ? this.#number(2, 2) : 0;
    return hours < 24 && minutes < 60 ? hours * HOUR + minutes * MINUTE : NaN;
  }
}

const scanner = new DateScanner();
const encoder = new TextEncoder();

/**
 * The time in milliseconds that `bytes[start..end)` spells, or NaN. Space around it is ignored.
 * Without an `order`, spellings that need one (`1/15/2018`, `14-08-2018`) are NaN too.
 */
export function timeAt(bytes: Uint8Array, start: number, end: number, order?: DateOrder): number {
  return scanner.scan(bytes, start, end, order);
}

/** {@linkcode timeAt} for a string. */
export function timeOfText(text: string, order?: DateOrder): number {
  const bytes = encoder.encode(text);
  return timeAt(bytes, 0, bytes.length, order);
}

/** Finds out whether the cells of a column are all dates, and in which order. */
export class DateSurvey {
  #fitsDayFirst: boolean;
  #fitsMonthFirst: boolean;
  #ordersDiffer = false;
  readonly #isOrderGiven: boolean;

  constructor(given?: DateOrder) {
    this.#fitsDayFirst = given !== "mdy";
    this.#fitsMonthFirst = given !== "dmy";
    this.#isOrderGiven = given !== undefined;
  }

  /** Takes a cell into account. False once no order makes dates of all the cells so far. */
  add(bytes: Uint8Array, start: number, end: number): boolean {
    if (Number.isNaN(timeAt(bytes, start, end))) {
      const dayFirst = this.#fitsDayFirst ? this.#timeAt(bytes, start, end, "dmy") : NaN;
      const monthFirst = this.#fitsMonthFirst ? this.#timeAt(bytes, start, end, "mdy") : NaN;
      this.#fitsDayFirst = !Number.isNaN(dayFirst);
      this.#fitsMonthFirst = !Number.isNaN(monthFirst);
      this.#ordersDiffer ||= dayFirst !== monthFirst;
    }
    return this.#fitsDayFirst || this.#fitsMonthFirst;
  }

  /** {@linkcode add} for a string. */
  addText(text: string): boolean {
    const bytes = encoder.encode(text);
    return this.add(bytes, 0, bytes.length);
  }

  #timeAt(bytes: Uint8Array, start: number, end: number, order: DateOrder): number {
    const time = timeAt(bytes, start, end, order);
    return scanner.isDoubtful && !this.#isOrderGiven ? NaN : time;
  }

  /** Whether the cells are dates in both orders, and not the same ones. */
  get isAmbiguous(): boolean {
    return this.#fitsDayFirst && this.#fitsMonthFirst && this.#ordersDiffer;
  }

  /** The order to read the cells in. Undefined if they are ambiguous, or not all dates. */
  get order(): DateOrder | undefined {
    if (this.isAmbiguous) return undefined;
    if (this.#fitsDayFirst) return "dmy";
    return this.#fitsMonthFirst ? "mdy" : undefined;
  }
}

/** For the warning or error about a column whose survey is ambiguous. */
export const AMBIGUOUS_DATES =
  'these dates may have the day or the month first; set opts.dateOrder to "dmy" or "mdy"';
