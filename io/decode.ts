// Bytes as text, for the formats that people edit.
import { fail } from "../internal/errors.ts";
import { textFromUnits } from "../internal/text.ts";
import { blame, checkBytes } from "./guard.ts";

const SAMPLE_BYTES = 4096;

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  if (encoding === "utf-8") return decoder.decode(bytes);
  // Unless it streams, Node.js 20 takes Windows-1252 for Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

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

/** Western text has its accents among ASCII letters. Other code pages and damaged UTF-8 do not. */
function checkWestern(bytes: Uint8Array): void {
  const text = textFromUnits(bytes);
  const odd =
    /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/.exec(
      text,
    );
  if (!odd) return;
  const line = text.slice(0, odd.index).split("\n").length;
  fail(
    "INVALID_INPUT",
    `the text is neither UTF-8 nor Windows-1252 (see line ${line}); name its encoding with opts.encoding`,
  );
}

function detectAndDecode(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return decodeAs(utf16, bytes);
  try {
    return decodeAs("utf-8", bytes);
  } catch (error) {
    // The decoder may be of another realm than this module, as it is under Jest.
    if ((error as Error).name !== "TypeError") throw error;
    checkWestern(bytes);
    return decodeAs("windows-1252", bytes);
  }
}

/** Text without its byte order mark. */
export function decodeText(input: unknown, encoding?: string): string {
  if (typeof input === "string") return input.replace(/^\uFEFF+/, "");
  const bytes = checkBytes(input);
  let text: string;
  try {
    text = encoding === undefined ? detectAndDecode(bytes) : decodeAs(encoding, bytes);
  } catch (cause) {
    blame("text (opts.encoding names the encoding)", cause);
  }
  if (encoding === undefined && text.slice(0, SAMPLE_BYTES).includes("\0")) {
    fail(
      "INVALID_INPUT",
      "expected text in UTF-8, UTF-16 or Windows-1252, found zero bytes; if it is text, set opts.encoding",
    );
  }
  return decodeText(text);
}
