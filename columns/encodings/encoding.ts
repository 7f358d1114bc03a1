import type { ByteReader, ByteWriter } from "../../internal/bytes.ts";
import { kernels } from "../../internal/kernels/active.ts";
import { MAX_EDGES } from "../../internal/kernels/layout.ts";
import { laneOf, type NumberArray, readLane } from "../../internal/lanes.ts";
import { MAX_SLAB_ROWS } from "../../internal/limits.ts";
import { Mask } from "../../internal/mask.ts";
import type { Scalar } from "../../internal/scalars.ts";
import type { Test } from "../../internal/tests.ts";
import { integerRange, isNumeric, type Values } from "./values.ts";

/** Below one selected row in this many, testing those rows beats scanning all of them. */
const SPARSE = 128;
/** Lanes wider than 16 bits are scanned once per span. */
const MAX_WIDE_EDGES = 64;

/** A slab of integers below this adds up exactly, so in any order. */
export const EXACT_TERM = 2 ** 38;

/**
 * An immutable, null-free sequence of scalars in some storage form. The operations default to
 * decoding; a subclass overrides those it can do on its own form.
 */
export abstract class Encoding {
  abstract readonly length: number;
  abstract readonly byteLength: number;
  abstract get(i: number): Scalar;
  /** All values. This may be the encoding's own array: never write to it. */
  abstract decode(): Values;
  /** Writes the tag of its {@linkcode EncodingType}, then what that type's `read` expects. */
  abstract write(output: ByteWriter): void;

  /** Whether the form alone proves that all values are integers, and none is -0. */
  get isIntegral(): boolean {
    return false;
  }

  /** What {@linkcode decode} returns, if that takes no work. */
  get array(): Values | undefined {
    return undefined;
  }

  /** All values, for the one kernel that runs next: they may lie in its scratch memory. */
  peek(): Values {
    return this.decode();
  }

  /** The least and greatest value, if there are any and all are safe integers other than -0. */
  integerRange(): readonly [number, number] | undefined {
    const { length } = this;
    if (!this.isIntegral || length === 0 || length > MAX_SLAB_ROWS) {
      return integerRange(this.decode());
    }
    const mask = Mask.all(length);
    const range = this.extremes(mask) as [number, number];
    mask.release();
    return range;
  }

  /** Keeps the rows of `mask` that pass. */
  keep(test: Test, mask: Mask): void {
    if (mask.count * SPARSE < mask.length) return mask.keep((i) => test.has(this.get(i)));
    const values = this.decode();
    if (!isNumeric(values)) return mask.keep((i) => test.has(values[i]));
    const { edges } = test;
    if (edges && edges.length <= (values.BYTES_PER_ELEMENT > 2 ? MAX_WIDE_EDGES : MAX_EDGES)) {
      mask.count = kernels().keepSpans(mask, values, edges);
    } else {
      const lane = laneOf(values);
      mask.keep((i) => test.has(readLane(values, lane, i)));
    }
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
      else if (value > greatest) greatest = value;
    }
    return [least, greatest];
  }
}

/** One line of the table of encodings. */
export interface EncodingType {
  /** Its number in binary snapshots. */
  readonly tag: number;
  /** `values` in this form, unless they do not suit it or it cannot beat `bytesToBeat`. */
  encode?(values: Values, bytesToBeat: number): Encoding | undefined;
  /** Reads and checks `length` values. `readPart` reads a nested, simple encoding. */
  read(input: ByteReader, length: number, readPart: (length: number) => Encoding): Encoding;
}
