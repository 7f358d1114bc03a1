// Bytes as text, for the formats that people edit.
import { fail } from "../internal/errors.ts";
import { concat } from "../internal/lanes.ts";
import { checkWestern } from "./code_pages.ts";
import { checkBytes, guarded } from "./guard.ts";

const SAMPLE_BYTES = 4096;

const FORMAT = "text (opts.encoding names the encoding)";
const LINE_FEED = 10;
const NOTHING = new Uint8Array();

const encoder = new TextEncoder();
const strictUTF8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-16 shows by its byte order mark or, without one, by the zero bytes of its ASCII characters. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) * 8 > sample.length) return "utf-16le";
  return zerosAt(0) * 8 > sample.length ? "utf-16be" : undefined;
}

type Check = (bytes: Uint8Array) => boolean;
interface Host {
  readonly process?: { getBuiltinModule?(name: string): { isAscii?: Check; isUtf8?: Check } };
}

/** Where the host has these checks, they are many times as fast as ours. */
const native = (globalThis as Host).process?.getBuiltinModule?.("node:buffer");

function isASCII(bytes: Uint8Array): boolean {
  if (native?.isAscii) return native.isAscii(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  let bits = 0;
  let at = 0;
  for (; at + 8 <= length; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
  for (; at < length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

function isUTF8(bytes: Uint8Array): boolean {
  if (native?.isUtf8) return native.isUtf8(bytes);
  try {
    strictUTF8.decode(bytes);
    return true;
  } catch (error) {
    // The decoder may be of another realm than this module, as it is under Jest.
    if ((error as Error).name !== "TypeError") throw error;
    return false;
  }
}

export function countLineFeeds(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) count += Number(bytes[at] === LINE_FEED);
  return count;
}

/** Turns pieces of text in a given or detected encoding into well-formed UTF-8. */
export class Transcoder {
  readonly #given: string | undefined;
  /** The line that the output so far ends in, for messages. */
  readonly #lastLine: () => number;
  /** Unset while the text may be UTF-8 and needs only checking. */
  #decoder: TextDecoder | undefined;
  #hasBegun = false;
  #hasSeenUTF8 = false;
  #isGuessedWestern = false;
  /** The start of the text while it is too short to judge, or what may be half a character. */
  #held: Uint8Array = NOTHING;

  constructor(encoding: string | undefined, lastLine: () => number) {
    this.#given = encoding;
    this.#lastLine = lastLine;
  }

  /** The result may share memory with `piece`, which is not needed after the call. */
  convert(piece: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = this.#held.length > 0
      ? concat(Uint8Array, [this.#held, piece]) as Uint8Array
      : piece;
    const isFirst = !this.#hasBegun;
    const isTooShort = isFirst && !isLast && bytes.length < SAMPLE_BYTES;
    if (isFirst && !isTooShort) this.#begin(bytes);
    let end = isTooShort ? 0 : bytes.length;
    if (!isLast && !this.#decoder) end = endOfCharacters(bytes, end);
    this.#held = new Uint8Array(bytes.subarray(end));
    const converted = guarded(FORMAT, () => this.#toUTF8(bytes.subarray(0, end), isLast));
    if (isFirst && this.#given === undefined && converted.subarray(0, SAMPLE_BYTES).includes(0)) {
      fail(
        "INVALID_INPUT",
        "expected text in UTF-8, UTF-16 or Windows-1252, found zero bytes; if it is text, set opts.encoding",
      );
    }
    return converted;
  }

  #begin(sample: Uint8Array): void {
    this.#hasBegun = true;
    const encoding = this.#given ?? utf16Of(sample) ?? "utf-8";
    const decoder = guarded(FORMAT, () => new TextDecoder(encoding, { fatal: true }));
    if (decoder.encoding !== "utf-8") this.#decoder = decoder;
  }

  #toUTF8(bytes: Uint8Array, isLast: boolean): Uint8Array {
    if (!this.#decoder) {
      if (isASCII(bytes)) return bytes;
      if (isUTF8(bytes)) {
        this.#hasSeenUTF8 = true;
        return bytes;
      }
      this.#isGuessedWestern = true;
      this.#decoder = new TextDecoder("windows-1252");
    }
    if (this.#isGuessedWestern) {
      const lineAt = (at: number) => this.#lastLine() + countLineFeeds(bytes.subarray(0, at));
      checkWestern(bytes, lineAt, this.#hasSeenUTF8 || this.#given !== undefined);
    }
    // Unless it streams, Node.js 20 takes Windows-1252 for Latin-1.
    const text = this.#decoder.decode(bytes, { stream: true });
    return encoder.encode(isLast ? text + this.#decoder.decode() : text);
  }
}

/** `end`, or the start of a character of UTF-8 that may go on beyond it. */
function endOfCharacters(bytes: Uint8Array, end: number): number {
  for (let at = end - 1; at >= Math.max(end - 3, 0) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return end;
}

/** Text without its byte order mark. */
export function decodeText(input: unknown, encoding?: string): string {
  if (typeof input === "string") return input.replace(/^\uFEFF+/, "");
  const bytes = new Transcoder(encoding, () => 1).convert(checkBytes(input), true);
  return decodeText(guarded(FORMAT, () => strictUTF8.decode(bytes)));
}
