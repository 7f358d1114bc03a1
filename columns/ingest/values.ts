import { laneOf, type NumberArray, unsignedType, widen, WORDS } from "../../internal/lanes.ts";
import type { Cell } from "../../internal/scalars.ts";
import { blockOfCells } from "../assemble.ts";
import { Block } from "../block.ts";
import { isNumeric } from "../encodings/values.ts";
import { Numbers } from "../encodings/numbers.ts";
import type { Field } from "../field.ts";
import type { Kind } from "../kinds/kind.ts";
import { Segment } from "../segment.ts";

/** Fewer rows than this stay loose cells, which spares a small write the typed arrays. */
const FEW_ROWS = 8;

/** Takes over numbers or codes that are checked already, of a column that is no tuple. */
export function segmentOfNumbers({ layout }: Field, numbers: NumberArray): Segment {
  return Segment.of(new Block(layout, numbers.length / layout.width, new Numbers(numbers)));
}

/** Checks and stores `values[start..end)`, one a row. `firstRow` is for messages. */
export function segmentOfValues(
  field: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const { layout } = field;
  if (field.isPlain && end - start >= FEW_ROWS) {
    const numbers = field.dictionary
      ? codesOf(field, values, start, end)
      : numbersOf(field.kind, values, start, end);
    if (numbers) return segmentOfNumbers(field, numbers);
  }
  const cells = new Array<Cell>(end - start);
  for (let i = 0; i < cells.length; i++) {
    cells[i] = field.store(field.toCell(values[start + i], firstRow + i));
  }
  return Segment.ofCells(layout, cells);
}

/** The same for the rows `[start, end)` of a vector column whose components come flat. */
export function segmentOfComponents(
  field: Field,
  components: ArrayLike<unknown>,
  start: number,
  end: number,
  firstRow: number,
): Segment {
  const { layout, layout: { width } } = field;
  const numbers = numbersOf(field.kind, components, start * width, end * width);
  if (numbers) return segmentOfNumbers(field, numbers);
  const cells = Array.from({ length: end - start }, (_, row) =>
    Array.from(
      { length: width },
      (_, i) => field.toScalar(components[(start + row) * width + i], firstRow + row),
    ));
  return Segment.of(blockOfCells(layout, cells));
}

/** The quick way for numbers. It gives up at a null or a misfit, and leaves those to the field. */
export function numbersOf(
  { lane: type, integers }: Pick<Kind, "lane" | "integers">,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): NumberArray | undefined {
  if (!type) return undefined;
  let source = values;
  if (isNumeric(values) && laneOf(values) >= 0) {
    const stretch = values.subarray(start, end);
    const spansType = !integers || integers[1] - integers[0] === 256 ** type.BYTES_PER_ELEMENT - 1;
    if (spansType && (!integers || stretch instanceof type)) return new type(stretch);
    [source, start, end] = [widen(stretch), 0, end - start];
  }
  if (integers) {
    // Values from 2 ** 31 on wrap around, and come right again in an unsigned array.
    return WORDS.use(
      end - start,
      (words) => fillIntegers(words, source, start, ...integers) ? new type(words) : undefined,
    );
  }
  const doubles = doublesOf(source, start, end);
  return doubles && (doubles instanceof type ? doubles : new type(doubles));
}

// One array type for each of these loops keeps them fast; converting afterwards costs little.

function fillIntegers(
  words: Int32Array,
  values: ArrayLike<unknown>,
  start: number,
  min: number,
  max: number,
): boolean {
  for (let i = 0; i < words.length; i++) {
    const value = values[start + i];
    if (
      typeof value !== "number" || !(value >= min && value <= max) || Math.floor(value) !== value
    ) return false;
    words[i] = value;
  }
  return true;
}

function doublesOf(
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): Float64Array | undefined {
  const doubles = new Float64Array(end - start);
  for (let i = 0; i < doubles.length; i++) {
    const value = values[start + i];
    if (typeof value !== "number") return undefined;
    doubles[i] = value;
  }
  return doubles;
}

/** The quick way for a dictionary: a value that has a code already needs no check. */
function codesOf(
  { dictionary, kind }: Field,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): NumberArray | undefined {
  return WORDS.use(end - start, (codes) => {
    for (let i = 0; i < codes.length; i++) {
      const value = values[start + i];
      let code = dictionary!.find(value as string);
      if (code === undefined) {
        const scalar = kind.toScalar(value);
        if (scalar === undefined) return undefined;
        code = dictionary!.add(scalar);
      }
      codes[i] = code;
    }
    return new (unsignedType(dictionary!.size - 1))(codes);
  });
}
