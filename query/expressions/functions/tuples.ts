import { keepLists } from "../../../columns/scan/lists.ts";
import { withAllRows } from "../../../internal/mask.ts";
import type { Scalar } from "../../../internal/scalars.ts";
import { scalarsTest } from "../../terms/equality.ts";
import type { Evaluate, Input, Methods } from "../function.ts";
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

/** As in a term, NaN equals itself. A number equals a bigint of the same value. */
const isSame = (a: Scalar, b: Scalar): boolean => a == b || a !== a && b !== b;

function findEach(tuples: Input, elements: Input, out: Float64Array): void {
  const { block, offsets } = tuples.strip();
  const { dictionary, kind } = tuples.field;
  const wanted = kind.name === "str" ? elements.text().decode() : elements.doubles();
  const stored = block.data.decode();
  const starts = block.starts!;
  const scalarAt = (at: number) => dictionary ? dictionary.at(stored[at] as number) : stored[at];
  for (let i = 0; i < out.length; i++) {
    const row = offsets ? offsets[i] : i;
    let at = starts[row];
    while (at < starts[row + 1] && !isSame(scalarAt(at), wanted[i])) at++;
    out[i] = +(at < starts[row + 1]);
  }
}

export const TUPLE_METHODS: Methods = {
  length: { gives: "number", prepare: () => countElements },
  has: {
    takes: ["element"],
    gives: "boolean",
    prepare: () => ([tuples, element], out) =>
      element.constant === undefined
        ? findEach(tuples, element, out)
        : findValue(tuples, element.constant, out),
  },
};
