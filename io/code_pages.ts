// Telling Windows-1252 from other code pages, and naming those.
import { fail, show } from "../internal/errors.ts";
import { textFromUnits } from "../internal/text.ts";

/** Western text has its accents among ASCII letters, and no symbol or capital inside a word. */
const NOT_WESTERN = new RegExp(
  [
    /[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]/,
    /[\xc2\xc3][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/,
    /[a-z][\x8a\x8c\x8e\x9f]/,
    /[A-Za-z][\x82-\x84\x86-\x89\x98\xa1-\xa5\xa7\xb3\xb6\xb9\xbc-\xbf][a-z]/,
  ].map(({ source }) => source).join("|"),
);

const CANDIDATES = [
  "macintosh",
  "windows-1250",
  "windows-1251",
  "windows-1253",
  "iso-8859-2",
  "koi8-r",
  "ibm866",
  "shift_jis",
  "gbk",
  "big5",
  "euc-kr",
];
const MAX_NAMED = 4;
const MAX_WORD_BYTES = 24;
const PLAUSIBLE_WORDS = [
  /^(?=.*[A-Za-z])(?=\p{sc=Latin}+$)(\p{Lu}?\p{Ll}+|\p{Lu}+)$/u,
  /^(?=\p{sc=Cyrillic}+$|\p{sc=Greek}+$)(\p{Lu}?\p{Ll}+|\p{Lu}+)$/u,
  /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}ー]+$/u,
];

/** Each encoding that makes a word of `bytes`, with that word. */
function readingsOf(bytes: Uint8Array): string[] {
  return CANDIDATES.flatMap((encoding) => {
    try {
      const word = new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
      const isPlausible = PLAUSIBLE_WORDS.some((pattern) => pattern.test(word));
      return isPlausible ? [`${show(encoding)} (${word})`] : [];
    } catch {
      // The bytes are not in this encoding, or the runtime lacks it.
      return [];
    }
  });
}

/** Refuses `bytes`, which are no UTF-8. `lineAt` gives the line of a position in them. */
function refuse(bytes: Uint8Array, position: number, lineAt: (position: number) => number): never {
  const isLetter = (at: number) => /[A-Za-z\x80-\xff]/.test(String.fromCharCode(bytes[at] ?? 0));
  let start = position;
  while (position - start < MAX_WORD_BYTES && isLetter(start - 1)) start--;
  let end = position;
  while (end - position < MAX_WORD_BYTES && isLetter(end)) end++;
  const likely = readingsOf(bytes.subarray(start, end)).slice(0, MAX_NAMED).join(" or ") ||
    '"macintosh", "windows-1250", "windows-1251" or "windows-1252"';
  fail(
    "INVALID_INPUT",
    `the text is neither UTF-8 nor Windows-1252 (see line ${lineAt(position)}); ` +
      `name its encoding with opts.encoding, perhaps ${likely}`,
  );
}

/** Refuses bytes that do not look like Windows-1252, or any beyond ASCII if they follow UTF-8. */
export function checkWestern(
  bytes: Uint8Array,
  lineAt: (position: number) => number,
  followsUTF8 = false,
): void {
  const text = textFromUnits(bytes);
  const position = followsUTF8 ? firstMalformed(text) : text.search(NOT_WESTERN);
  if (position >= 0) refuse(bytes, position, lineAt);
}

/** Where text of one character a byte stops having the shape of UTF-8. */
function firstMalformed(text: string): number {
  const sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
  return Math.max(
    text.replace(sequence, (found) => " ".repeat(found.length)).search(/[\x80-\xff]/),
    0,
  );
}
