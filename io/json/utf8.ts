// JSON text in any encoding, as pieces of well-formed UTF-8.
import { isContinuation } from "../../columns/vectors/text.ts";
import { joinParts } from "../../internal/bytes.ts";
import { fail } from "../../internal/errors.ts";
import { decodeText } from "../decode.ts";
import type { Pieces } from "../file/pieces.ts";
import { checkBytes } from "../guard.ts";

/** Small enough to stay in the cache between being checked, copied and parsed. */
const PIECE_BYTES = 2 ** 16;
/** A byte order mark, or the first two characters of UTF-16. */
const HEAD_BYTES = 4;

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Where the last character begins, if it is beyond ASCII and so may be cut off. */
function safeEnd(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && end > bytes.length - 3 && isContinuation(bytes[end - 1])) end--;
  return bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length;
}

/** Small pieces that cut no UTF-8 character. The first has the whole head. */
async function* recut(source: Pieces): AsyncGenerator<Uint8Array> {
  let held: Uint8Array = new Uint8Array(0);
  let leastBytes = HEAD_BYTES;
  for await (const given of source) {
    const whole = checkBytes(given);
    for (let at = 0; at < whole.length; at += PIECE_BYTES) {
      const part = whole.subarray(at, at + PIECE_BYTES);
      const piece = held.length > 0 ? joinParts([held, part]) : part;
      const end = safeEnd(piece) < leastBytes ? 0 : safeEnd(piece);
      held = new Uint8Array(piece.subarray(end));
      if (end === 0) continue;
      leastBytes = 1;
      yield piece.subarray(0, end);
    }
  }
  if (held.length > 0) yield held;
}

function textOfUTF8(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * UTF-8 passes through without its byte order mark; a piece is valid until the next is asked for.
 * Any other encoding is decoded all at once.
 */
export async function* utf8Pieces(source: Pieces, encoding?: string): AsyncGenerator<Uint8Array> {
  const pieces = recut(source);
  const mayBeUTF8 = encoding === undefined || /^utf-?8$/i.test(encoding);
  let passed = 0;
  let isASCII = true;
  for await (const piece of pieces) {
    const isUTF16 = passed === 0 && piece.subarray(0, HEAD_BYTES).includes(0);
    const text = mayBeUTF8 && !isUTF16 ? textOfUTF8(piece) : undefined;
    if (text === undefined) {
      if (!isASCII) {
        const problem = `the text stops being UTF-8 within ${piece.length} bytes of byte ${passed}`;
        fail("INVALID_INPUT", `${problem}; name its encoding with opts.encoding`);
      }
      const rest = [new Uint8Array(piece)];
      for await (const later of pieces) rest.push(new Uint8Array(later));
      yield* recut([encoder.encode(decodeText(joinParts(rest), encoding))]);
      return;
    }
    isASCII &&= text.length === piece.length;
    const marks = passed === 0 ? text.search(/[^\uFEFF]|$/) : 0;
    passed += piece.length;
    yield piece.subarray(3 * marks);
  }
}
