import { pick } from "../../../columns/storage/assemble.ts";
import { similarityKernel } from "../../../internal/kernels/similarity/active.ts";
import { GAPS, PRODUCTS, SQUARES } from "../../../internal/kernels/similarity/layout.ts";
import type { NumberArray } from "../../../internal/lanes.ts";
import { withScratch } from "../../../internal/scratch.ts";
import type { Input, Method, Methods } from "../function.ts";

/** `right` has a vector for each of `left`, or one for all. */
type Measure = (left: NumberArray, right: NumberArray, width: number, out: Float64Array) => void;

const LEAST_NORMAL = 2 ** -1022;

const dot: Measure = (left, right, width, out) =>
  similarityKernel()(left, right, width, [[PRODUCTS, out]]);

const distance: Measure = (left, right, width, out) => {
  similarityKernel()(left, right, width, [[GAPS, out]]);
  for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(out[i]);
};

/** One root of the product is exact for equal vectors, but the product may be out of range. */
function productOfNorms(leftSquare: number, rightSquare: number): number {
  const square = leftSquare * rightSquare;
  if (square >= LEAST_NORMAL && square < Infinity) return Math.sqrt(square);
  return Math.sqrt(leftSquare) * Math.sqrt(rightSquare);
}

const cosine: Measure = (left, right, width, out) =>
  withScratch((scratch) => {
    const leftSquares = scratch.take(Float64Array, out.length);
    const rightSquares = scratch.take(Float64Array, right.length / width);
    similarityKernel()(left, right, width, [[PRODUCTS, out], [SQUARES, leftSquares]]);
    similarityKernel()(right, right, width, [[SQUARES, rightSquares]]);
    const step = Math.sign(rightSquares.length - 1);
    for (let i = 0; i < out.length; i++) {
      const similarity = out[i] / productOfNorms(leftSquares[i], rightSquares[i * step]);
      out[i] = Math.max(-1, Math.min(similarity, 1));
    }
  });

function componentsOf(vectors: Input): NumberArray {
  if (vectors.constant) return new Float64Array(vectors.constant as readonly number[]);
  const { block, offsets } = vectors.strip();
  return (offsets ? pick(block, offsets) : block).data.decode() as NumberArray;
}

function measuring(measure: Measure): Method {
  return {
    takes: ["vector"],
    gives: "number",
    prepare: ({ subject }) => ([left, right], out) =>
      measure(componentsOf(left), componentsOf(right), subject.layout.width, out),
  };
}

export const VECTOR_METHODS: Methods = {
  dot: measuring(dot),
  distance: measuring(distance),
  cosine: measuring(cosine),
};
