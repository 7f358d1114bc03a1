import type { ByteReader, Part } from "../../internal/bytes.ts";
import { kernels } from "../../internal/kernels/masks/active.ts";
import type { NumberArray } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { OBJECT_BYTES } from "../../internal/memory.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/spans.ts";
import { isSparse, keepInVector } from "../scan/vector.ts";
import type { Vector } from "../vectors/vector.ts";
import { isNumeric, type Positions, type Values, vectorOf } from "./values.ts";

/** A slab of integers below this adds up exactly, so in any order. */
export const EXACT_TERM = 2 ** 38;

/**
 * An immutable, null-free sequence of scalars in some storage form. The operations default to
 * decoding; a subclass overrides those it can do on its own form.
 */
export abstract class Encoding {
  readonly length: number;
  /** Whether the form alone proves that all values are integers, and none is -0. */
  readonly isIntegral: boolean;
  /** What {@linkcode decode} returns, if that takes no work. */
  readonly array: Values | undefined;
  readonly #heldBytes: number;

  constructor(length: number, heldBytes: number, isIntegral: boolean, array?: Values) {
    this.length = length;
    this.isIntegral = isIntegral;
    this.array = array;
    this.#heldBytes = heldBytes;
  }

  abstract get(i: number): Scalar;
  /** All values. This may be the encoding's own array: never write to it. */
  abstract decode(): Values;
  /** The values at `positions`, in the same lane and not compressed. */
  abstract pick(positions: Positions): Encoding;
  /** Its tag, then what its {@linkcode EncodingReader} expects. */
  abstract write(): Part;

  get byteLength(): number {
    return OBJECT_BYTES + this.#heldBytes;
  }

  /** For integers: a number that divides the distance between any two. */
  get step(): number {
    return 1;
  }

  /** All values, for operators. That takes no work unless the form is compressed. */
  vector(): Vector {
    return vectorOf(this.decode());
  }

  /** All values, for the one kernel that runs next: they may lie in its scratch memory. */
  peek(): Values {
    return this.decode();
  }

  /** Keeps the rows of `mask` that pass. */
  keep(test: Test, mask: Mask): void {
    const suitsKernels = !isSparse(mask) && typeof this.get(0) !== "string";
    if (suitsKernels && keepInVector(this.vector(), test, mask)) return;
    mask.keep((i) => test.has(this.get(i)));
  }

  /** The sum of the selected values, which must be numbers. */
  sum(mask: Mask): number {
    return kernels().sum(mask, this.peek() as NumberArray);
  }

  /** The least and greatest of the selected values (at least one); both NaN if any value is. */
  extremes(mask: Mask): readonly [Scalar, Scalar] {
    const values = this.peek();
    if (isNumeric(values)) return kernels().extremes(mask, values);
    const offsets = mask.offsets();
    let least = values[offsets[0]];
    let greatest = least;
    for (const offset of offsets) {
      const value = values[offset];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return [least, greatest];
  }
}

/** Puts `values` into one form, unless they do not suit it or it cannot beat `bytesToBeat`. */
export type Encoder = (values: Values, bytesToBeat: number) => Encoding | undefined;

/** Reads `length` values, unless they are malformed. `readPart` reads a nested encoding. */
export type EncodingReader = (
  input: ByteReader,
  length: number,
  readPart: (length: number) => Encoding,
) => Encoding | undefined | false;
