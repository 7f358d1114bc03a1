import type { Part } from "../../internal/bytes.ts";
import { cached } from "../../internal/cached.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import { textKernels } from "../../internal/kernels/text/active.ts";
import { MAX_TEXT_BYTES } from "../../internal/limits.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { membersOf, preparedFor, type Test } from "../../internal/spans.ts";
import type { TextSearch } from "../../internal/text.ts";
import { isSparse } from "../scan/vector.ts";
import { pickText, usedBytes } from "../vectors/text.ts";
import { caselessNeedleOf } from "../vectors/text_case.ts";
import { isWellCoded } from "../vectors/text_check.ts";
import { PAGE_BYTES, stringAt, stringsOf, TextReader } from "../vectors/text_decode.ts";
import { MAX_UNIT_BYTES, textVector, unitsIn } from "../vectors/text_encode.ts";
import { keepMatching, needleOf, occursIn } from "../vectors/text_search.ts";
import { keepInSpans } from "../vectors/text_spans.ts";
import { extremeRows, type Stem, stemOf, TextWords } from "../vectors/text_words.ts";
import type { TextVector } from "../vectors/vector.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import { narrowNumbers, Numbers } from "./numbers.ts";
import { Strings } from "./strings.ts";

/** With fewer selected rows, making their strings costs less than turning a test into bytes. */
const MIN_ROWS = 8;
const ROWS_PER_EDGE = 2;
/** So many bytes are hashed in the time that it takes to rule one row out by its text. */
const BYTES_PER_COMPARISON = 16;

/** Strings as their bytes, end to end. */
export class Text extends Encoding {
  readonly #vector: TextVector;
  readonly #reader: TextReader;
  readonly #words: TextWords;
  #knownStem: Stem | undefined;
  /** A byte of each row's hash, which rules most rows out of a test for equality unread. */
  #tags: Uint8Array | undefined;
  /** Rows to compare before making the tags, which costs about as much. */
  #patience: number;
  /** Whether it has each of the few capitals that a needle can miss. */
  #occurring: Map<string, boolean> | undefined;

  constructor(vector: TextVector) {
    const { bytes, starts } = vector;
    const readerBytes = 3 * OBJECT_BYTES + Math.min(bytes.length, PAGE_BYTES);
    super(starts.length - 1, typedArrayBytes(bytes) + typedArrayBytes(starts) + readerBytes, false);
    this.#vector = vector;
    this.#patience = this.length + bytes.length / BYTES_PER_COMPARISON;
    this.#reader = new TextReader(vector);
    this.#words = new TextWords(vector);
  }

  override get byteLength(): number {
    return super.byteLength + typedArrayBytes(this.#tags);
  }

  get(i: number): string {
    return this.#reader.at(i);
  }

  decode(): string[] {
    return stringsOf(this.#vector);
  }

  override vector(): TextVector {
    return this.#vector;
  }

  pick(positions: ArrayLike<number>): Text {
    return new Text(pickText(this.#vector, positions));
  }

  override keep(test: Test, mask: Mask): void {
    const { search, edges } = test;
    const hasManyRows = mask.count >= (MIN_ROWS + ROWS_PER_EDGE * (edges?.length ?? 0));
    if (hasManyRows && search?.text) {
      if (this.#narrow(test, search, mask)) return;
    } else if (hasManyRows && edges) {
      const isDone = test.isEquality && this.#keepEqual(test, mask);
      if (!isDone) keepInSpans(this.#words, this.#stem, test, mask);
      return;
    }
    mask.keep((i) => test.has(this.get(i)));
  }

  /** Keeps the rows that are in a list, unless that is better done by its spans; says if it did. */
  #keepEqual(test: Test, mask: Mask): boolean {
    const { tagsOf, keepListed } = textKernels();
    const members = preparedFor(test, "members", () => textVector(membersOf(test) as string[]));
    const { bytes, starts } = members;
    if (starts.length > 2 || bytes.length === 0) return !!keepListed?.(mask, this.#vector, members);
    this.#patience -= mask.count;
    if (tagsOf && this.#patience < 0 && !isSparse(mask)) {
      const [tag] = tagsOf(members);
      mask.count = kernels().keepSpans(mask, this.#tags ??= tagsOf(this.#vector), [tag, tag + 1]);
    }
    keepMatching(this.#words, { bytes, folds: new Uint8Array(bytes.length) }, "equals", mask);
    return true;
  }

  /** Drops the rows whose bytes show that the search fails. Says whether all the others pass. */
  #narrow(test: Test, { kind, text, ignoreCase }: TextSearch, mask: Mask): boolean {
    if (!ignoreCase) {
      keepMatching(this.#words, preparedFor(test, "searched", () => needleOf(text)), kind, mask);
      return true;
    }
    const needle = preparedFor(test, "caseless", () => caselessNeedleOf(text));
    const occurs = (capital: string) =>
      cached(this.#occurring ??= new Map(), capital, () => occursIn(this.#words, capital));
    if (!needle || needle.misses.some(occurs)) return false;
    keepMatching(this.#words, needle, kind, mask);
    return needle.isExact;
  }

  get #stem(): Stem {
    return this.#knownStem ??= stemOf(this.#words);
  }

  override extremes(mask: Mask): readonly [string, string] {
    const [least, greatest] = extremeRows(this.#words, this.#stem, mask.offsets());
    return [stringAt(this.#vector, least), stringAt(this.#vector, greatest)];
  }

  write(): Part {
    const { starts } = this.#vector;
    const sizes = new Uint32Array(this.length);
    let bits = 0;
    for (let i = 0; i < sizes.length; i++) {
      sizes[i] = starts[i + 1] - starts[i];
      bits |= sizes[i];
    }
    return [10, narrowNumbers(sizes, bits).write(), usedBytes(this.#vector)];
  }

  /** The bytes of the strings that are the same as the one before, with their positions. */
  repeatedBytes(): number {
    const words = this.#words;
    const { starts } = words;
    let bytes = 0;
    for (let i = 1; i < this.length; i++) {
      const size = starts[i + 1] - starts[i];
      const isAsLong = size === starts[i] - starts[i - 1];
      if (isAsLong && words.sharedBytes(i, words, i - 1) === size) {
        bytes += size + starts.BYTES_PER_ELEMENT;
      }
    }
    return bytes;
  }
}

export const readText: EncodingReader = (input, length, readPart) => {
  const sizes = readPart(length);
  if (!(sizes instanceof Numbers) || !sizes.isIntegral) return undefined;
  const starts = new Uint32Array(length + 1);
  for (let i = 0; i < length; i++) {
    const end = starts[i] + sizes.get(i);
    if (end < starts[i] || end > MAX_TEXT_BYTES) return undefined;
    starts[i + 1] = end;
  }
  const vector: TextVector = {
    form: "text",
    bytes: input.array(Uint8Array, starts[length]),
    starts,
  };
  return isWellCoded(vector) && new Text(vector);
};

/** `strings` as bytes, unless they are too long for that. */
export function textEncoding(strings: readonly string[]): Encoding {
  const fits = MAX_UNIT_BYTES * unitsIn(strings) <= MAX_TEXT_BYTES;
  return fits ? new Text(textVector(strings)) : new Strings(strings.slice());
}
