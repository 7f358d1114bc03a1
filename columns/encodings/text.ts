import type { Part } from "../../internal/bytes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES, typedArrayBytes } from "../../internal/memory.ts";
import { sumOf } from "../../internal/scalars.ts";
import type { Test } from "../../internal/spans.ts";
import { compareText, pickText } from "../vectors/text.ts";
import { PAGE_BYTES, stringAt, stringsOf, TextReader } from "../vectors/text_decode.ts";
import { textVector } from "../vectors/text_encode.ts";
import type { TextVector } from "../vectors/vector.ts";
import { Encoding } from "./encoding.ts";
import { Strings } from "./strings.ts";

/** More code units than this might not fit in a vector. */
const MAX_UNITS = 2 ** 29;

/** Strings as their bytes, end to end. */
export class Text extends Encoding {
  readonly #vector: TextVector;
  readonly #reader: TextReader;

  constructor(vector: TextVector) {
    const { bytes, starts } = vector;
    const readerBytes = OBJECT_BYTES + Math.min(bytes.length, PAGE_BYTES);
    super(starts.length - 1, typedArrayBytes(bytes) + typedArrayBytes(starts) + readerBytes, false);
    this.#vector = vector;
    this.#reader = new TextReader(vector);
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
    mask.keep((i) => test.has(this.get(i)));
  }

  override extremes(mask: Mask): readonly [string, string] {
    const vector = this.#vector;
    const offsets = mask.offsets();
    let least = offsets[0];
    let greatest = least;
    for (let i = 1; i < offsets.length; i++) {
      const row = offsets[i];
      if (compareText(vector, row, vector, greatest) > 0) greatest = row;
      else if (compareText(vector, row, vector, least) < 0) least = row;
    }
    return [stringAt(vector, least), stringAt(vector, greatest)];
  }

  write(): Part {
    return new Strings(this.decode()).write();
  }
}

/** `strings` as bytes, unless they are too long for that. Takes the array over. */
export function textEncoding(strings: readonly string[]): Encoding {
  const fits = sumOf(strings, (string) => string.length) <= MAX_UNITS;
  return fits ? new Text(textVector(strings)) : new Strings(strings);
}
