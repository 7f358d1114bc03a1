// The quick way from users' values to a block, for columns of one scalar a row. Whatever is here
// gives up at a misfit, and leaves the message to the field.
import { type Bitfield, createBitfield, setBit } from "../../internal/bitfield.ts";
import { laneOf, type NumberArray } from "../../internal/lanes.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { encodingOf } from "../encodings/from_vector.ts";
import type { Kind } from "../kinds/kind.ts";
import type { Field } from "../schema/field.ts";
import { blockOfNumbers } from "../storage/assemble.ts";
import { Block } from "../storage/block.ts";
import { narrowestOfBig, safeRange } from "../vectors/narrow.ts";
import type { BigVector } from "../vectors/vector.ts";

/** A list as long as a slab is made in fresh memory, which costs more than filling it. */
const spareLists: string[][] = [];

/** The null rows of a block that is being filled. */
class Gaps {
  nulls: Bitfield | undefined;
  readonly #length: number;

  constructor(length: number) {
    this.#length = length;
  }

  /** Notes the row, and says so, if its value is missing. */
  takes(value: unknown, row: number): boolean {
    if (value !== null && value !== undefined) return false;
    setBit(this.nulls ??= createBitfield(this.#length), row);
    return true;
  }
}

/** Checks and stores `values[start..end)`, one a row. */
export function blockOfValues(
  field: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): Block | undefined {
  const { kind, layout } = field;
  if (!field.isSingle || field.bare) return undefined;
  const gaps = field.isNullable ? new Gaps(end - start) : undefined;
  if (layout.storage.blank !== 0) {
    const strings = spareLists.pop() ?? [];
    strings.length = end - start;
    const data = scalarsOf(field, values, start, strings, gaps) && layout.storage.join([strings]);
    spareLists.push(strings.fill(""));
    return data && new Block(layout, end - start, data, gaps?.nulls);
  }
  return withScratch((scratch) => {
    if (kind.sum === "bigint") {
      const items = bigIntegersOf(kind, values, start, end, scratch, gaps);
      if (items?.length !== end - start) return undefined;
      const vector = narrowestOfBig({ form: "big", items }, gaps?.nulls);
      const owned = vector.form === "big" ? { ...vector, items: items.slice() } : vector;
      return new Block(layout, end - start, encodingOf(owned), gaps?.nulls);
    }
    const numbers = field.dictionary
      ? codesOf(field, values, start, scratch.take(Int32Array, end - start), gaps)
      : kind.lane
      ? numbersOf(kind, values, start, end, scratch, gaps)
      : scalarsOf(field, values, start, scratch.take(Float64Array, end - start), gaps);
    return numbers && blockOfNumbers(layout, numbers, gaps?.nulls);
  });
}

/** The numbers as the kind would store them, in any lane. They may lie in `values` or `scratch`. */
export function numbersOf(
  { lane, integers }: Pick<Kind, "lane" | "integers">,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
  scratch: Scratch,
  gaps?: Gaps,
): NumberArray | undefined {
  if (!lane) return undefined;
  const numbers = laneOf(values) >= 0
    ? (values as NumberArray).subarray(start, end)
    : doublesOf(values, start, scratch.take(Float64Array, end - start), gaps);
  if (numbers?.length !== end - start) return undefined;
  if (integers) {
    const [min, max] = integers;
    if (numbers instanceof lane && max - min === 256 ** lane.BYTES_PER_ELEMENT - 1) return numbers;
    const range = safeRange(numbers);
    return range && range[0] >= min && range[1] <= max ? numbers : undefined;
  }
  if (lane === Float64Array || numbers instanceof lane) return numbers;
  const rounded = scratch.take(Float32Array, numbers.length);
  rounded.set(numbers);
  return rounded;
}

function doublesOf(values: ArrayLike<unknown>, start: number, doubles: Float64Array, gaps?: Gaps) {
  for (let i = 0; i < doubles.length; i++) {
    const value = values[start + i];
    if (typeof value === "number") doubles[i] = value;
    else if (gaps?.takes(value, i)) doubles[i] = 0;
    else return undefined;
  }
  return doubles;
}

/** For dates, booleans and whatever is kept as a string. */
function scalarsOf<List extends Float64Array | string[]>(
  { kind, layout }: Field,
  values: ArrayLike<unknown>,
  start: number,
  scalars: List,
  gaps?: Gaps,
) {
  const blank = gaps && layout.storage.blank;
  for (let i = 0; i < scalars.length; i++) {
    const value = values[start + i];
    gaps?.takes(value, i);
    const scalar = value === null || value === undefined ? blank : kind.toScalar(value);
    if (scalar === undefined) return undefined;
    scalars[i] = scalar as List[number];
  }
  return scalars;
}

function bigIntegersOf(
  kind: Kind,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
  scratch: Scratch,
  gaps?: Gaps,
): BigVector["items"] | undefined {
  const type = kind.array as BigInt64ArrayConstructor;
  if (values.constructor === type) return (values as BigInt64Array).subarray(start, end);
  const items = scratch.take<BigInt64Array>(type, end - start);
  for (let i = 0; i < items.length; i++) {
    const value = values[start + i];
    if (typeof value === "bigint") {
      items[i] = value;
      if (items[i] !== value) return undefined;
    } else if (gaps?.takes(value, i)) items[i] = 0n;
    else return undefined;
  }
  return items;
}

/** A value that has a code already needs no check. */
function codesOf(
  { dictionary, kind }: Field,
  values: ArrayLike<unknown>,
  start: number,
  codes: Int32Array,
  gaps?: Gaps,
) {
  for (let i = 0; i < codes.length; i++) {
    const value = values[start + i] as string;
    const code = gaps?.takes(value, i) ? 0 : dictionary!.find(value);
    if (code === undefined && kind.toScalar(value) === undefined) return undefined;
    codes[i] = code ?? dictionary!.add(value);
  }
  return codes;
}
