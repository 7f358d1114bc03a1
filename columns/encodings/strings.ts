import { type Part, textPart } from "../../internal/bytes.ts";
import { scalarArrayBytes } from "../../internal/memory.ts";
import { textVector } from "../vectors/text_encode.ts";
import type { TextVector } from "../vectors/vector.ts";
import { Encoding, type EncodingReader } from "./encoding.ts";
import { narrowNumbers } from "./numbers.ts";
import type { Positions } from "./values.ts";

/** Strings are written in batches, as all of them joined may be longer than a string can be. */
const BATCH_CHARACTERS = 2 ** 24;

/** Strings in an array, where as bytes they would be too many. */
export class Strings extends Encoding {
  declare readonly array: readonly string[];

  constructor(values: readonly string[]) {
    super(values.length, 0, false, values);
  }

  override get byteLength(): number {
    return super.byteLength + scalarArrayBytes(this.array);
  }

  get(i: number): string {
    return this.array[i];
  }

  decode(): readonly string[] {
    return this.array;
  }

  override vector(): TextVector {
    return textVector(this.array);
  }

  pick(positions: Positions): Strings {
    return new Strings(Array.from(positions, (position) => this.array[position]));
  }

  write(): Part {
    const batches = [""];
    let longest = 0;
    const lengths = this.array.map((value) => {
      if (batches[0].length + value.length > BATCH_CHARACTERS) batches.unshift("");
      batches[0] += value;
      longest = Math.max(longest, value.length);
      return value.length;
    });
    return [
      1,
      narrowNumbers(lengths, longest).write(),
      batches.reverse().filter(Boolean).map(textPart),
    ];
  }
}

export const readStrings: EncodingReader = (input, length, readPart) => {
  const lengths = readPart(length);
  const values: string[] = [];
  let batch = "";
  let start = 0;
  for (let i = 0; i < length; i++) {
    const size = lengths.get(i) as number;
    if (!lengths.isIntegral || size < 0) return undefined;
    if (size > 0 && start === batch.length) {
      batch = input.text();
      start = 0;
    }
    values.push(batch.slice(start, start + size));
    start += size;
  }
  return start === batch.length && new Strings(values);
};
