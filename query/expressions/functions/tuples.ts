import { keepLists } from "../../../columns/scan/lists.ts";
import { withAllRows } from "../../../internal/mask.ts";
import type { Cell, Scalar } from "../../../internal/scalars.ts";
import { scalarsTest } from "../../terms/equality.ts";
import type { Evaluate, Input, Methods } from "../function.ts";
import { typeOf } from "../node.ts";
import { writeFlags } from "./flags.ts";

const countElements: Evaluate = ([tuples], out) => {
  const { block, offsets } = tuples.strip();
  const starts = block.starts!;
  for (let i = 0; i < out.length; i++) {
    const row = offsets ? offsets[i] : i;
    out[i] = starts[row + 1] - starts[row];
  }
};

function findValue(tuples: Input, value: Scalar, out: Float64Array): void {
  const { block, offsets } = tuples.strip();
  withAllRows(block.length, (mask) => {
    block.dropNulls(mask);
    keepLists(block, scalarsTest(tuples.field, [value]), mask);
    writeFlags(mask, out, offsets);
  });
}

function findEach(tuples: Input, elements: Input, out: Float64Array): void {
  const sought = typeOf(elements.field) === "text" ? elements.cells() : elements.doubles();
  tuples.cells().forEach((tuple, i) => {
    out[i] = (tuple as readonly Cell[] | null)?.includes(sought[i]) ? 1 : 0;
  });
}

export const TUPLE_METHODS: Methods = {
  length: { gives: "number", prepare: () => countElements },
  has: {
    takes: ["element"],
    gives: "boolean",
    prepare: () => ([tuples, element], out) =>
      element.constant === undefined
        ? findEach(tuples, element, out)
        : findValue(tuples, element.constant as Scalar, out),
  },
};
