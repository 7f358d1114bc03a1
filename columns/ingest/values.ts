import type { Bitfield } from "../../internal/bitfield.ts";
import { laneOf, type NumberArray, unsignedType, widen, withWords } from "../../internal/lanes.ts";
import { listOf } from "../../internal/scalars.ts";
import { blockOfNumbers } from "../storage/assemble.ts";
import type { Field } from "../schema/field.ts";
import type { Kind } from "../kinds/kind.ts";
import { Segment } from "../storage/segment.ts";

/** Fewer rows than this stay loose cells, which spares a small write the typed arrays. */
const FEW_ROWS = 8;

/** Copies numbers or codes that are checked already, of a column that is no tuple. */
export function segmentOfNumbers(field: Field, numbers: NumberArray, nulls?: Bitfield): Segment {
  return Segment.of(blockOfNumbers(field.layout, numbers, nulls));
}

/** Checks and stores `values[start..end)`, one a row. `firstRow` is for messages. */
export function segmentOfValues(
  field: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const numbers = field.isPlain && end - start >= FEW_ROWS &&
    (field.dictionary
      ? codesOf(field, values, start, end)
      : numbersOf(field.kind, values, start, end));
  return numbers ? segmentOfNumbers(field, numbers) : Segment.ofCells(
    field.layout,
    listOf(end - start, (i) => field.store(field.toCell(values[start + i], firstRow + i))),
  );
}

/** The same for the rows `[start, end)` of a vector column whose components come flat. */
export function segmentOfComponents(
  field: Field,
  components: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const width = field.layout.width;
  const numbers = numbersOf(field.kind, components, start * width, end * width);
  const checked = () =>
    listOf(
      (end - start) * width,
      (i) => field.toScalar(components[start * width + i], firstRow + Math.floor(i / width)),
    );
  return segmentOfNumbers(field, numbers ?? new field.kind.lane!(checked() as number[]));
}

/** The quick way for numbers. It gives up at a null or a misfit, and leaves those to the field. */
export function numbersOf(
  { lane: type, integers }: Pick<Kind, "lane" | "integers">,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): NumberArray | undefined {
  if (!type) return undefined;
  const length = end - start;
  if (laneOf(values) >= 0) {
    const stretch = (values as NumberArray).subarray(start, end);
    const spansType = integers && integers[1] - integers[0] === 256 ** type.BYTES_PER_ELEMENT - 1;
    if (!integers || spansType && stretch instanceof type) return new type(stretch);
    values = widen(stretch);
    start = 0;
  }
  if (integers) {
    return withWords(
      length,
      (words) => fillIntegers(words, values, start, ...integers) && new type(words),
    );
  }
  // One array type for each of these two loops keeps them fast; converting afterwards costs little.
  const doubles = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const value = values[start + i];
    if (typeof value !== "number") return undefined;
    doubles[i] = value;
  }
  return doubles instanceof type ? doubles : new type(doubles);
}

/** Values from 2 ** 31 on wrap around, and come right again in an unsigned array. */
function fillIntegers(
  words: Int32Array,
  values: ArrayLike<unknown>,
  start: number,
  min: number,
  max: number,
): true | undefined {
  for (let i = 0; i < words.length; i++) {
    const value = values[start + i];
    if (
      typeof value !== "number" || !(value >= min && value <= max) || Math.floor(value) !== value
    ) return undefined;
    words[i] = value;
  }
  return true;
}

/** The quick way for a dictionary: a value that has a code already needs no check. */
function codesOf(
  field: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): NumberArray | undefined {
  return withWords(end - start, (codes) => {
    for (let i = 0; i < codes.length; i++) {
      const value = values[start + i] as string;
      const code = field.dictionary!.find(value);
      if (code === undefined && field.kind.toScalar(value) === undefined) return undefined;
      codes[i] = code ?? field.dictionary!.add(value);
    }
    return new (unsignedType(field.dictionary!.size - 1))(codes);
  });
}
