// The methods that can give a value for null.
import { blockOfCells } from "../../columns/storage/assemble.ts";
import { bitfieldOf } from "../../internal/bitfield.ts";
import { fitsDoubles } from "./node.ts";
import { passFaults, type Values } from "./values.ts";

export function isNull([subject]: readonly Values[], result: Values): void {
  const out = result.doubles();
  for (let i = 0; i < out.length; i++) out[i] = Number(subject.isNull(i));
  passFaults(subject, result, () => true);
}

/** `and`, which a 0 decides, or `or`, which a 1 does, whatever the other side is. */
export function junction(decisive: 0 | 1): (inputs: readonly Values[], result: Values) => void {
  return ([left, right], result) => {
    const out = result.doubles();
    const a = left.doubles();
    const b = right.doubles();
    for (let i = 0; i < out.length; i++) out[i] = decisive ? a[i] | b[i] : a[i] & b[i];
    if (!(left.nulls || right.nulls || left.faults || right.faults)) return;

    const decides = (side: Values, row: number) =>
      side.doubles()[row] === decisive && !side.isNull(row) && !side.faults?.has(row);
    const isOpen = (row: number) => !decides(left, row) && !decides(right, row);
    for (let i = 0; i < out.length; i++) out[i] = isOpen(i) ? 1 - decisive : decisive;
    result.nulls = bitfieldOf(out.length, (i) => (left.isNull(i) || right.isNull(i)) && isOpen(i));
    passFaults(left, result, isOpen);
    passFaults(right, result, isOpen);
  };
}

function choose(isYes: (row: number) => boolean, yes: Values, no: Values, result: Values): void {
  passFaults(yes, result, isYes);
  passFaults(no, result, (row) => !isYes(row));
  if (!fitsDoubles(result.field)) {
    const others = no.cells();
    const cells = yes.cells().map((cell, i) => isYes(i) ? cell : others[i]);
    result.hold(blockOfCells(result.field.layout, cells));
    return;
  }
  const out = result.doubles();
  const a = yes.doubles();
  const b = no.doubles();
  for (let i = 0; i < out.length; i++) out[i] = isYes(i) ? a[i] : b[i];
  if (yes.nulls || no.nulls) {
    result.nulls = bitfieldOf(out.length, (i) => (isYes(i) ? yes : no).isNull(i));
  }
}

export function ifElse([condition, yes, no]: readonly Values[], result: Values): void {
  const truths = condition.doubles();
  choose((row) => truths[row] === 1 && !condition.isNull(row), yes, no, result);
  passFaults(condition, result, () => true);
}

export function orElse([subject, fallback]: readonly Values[], result: Values): void {
  choose((row) => !subject.isNull(row), subject, fallback, result);
  passFaults(subject, result, () => true);
}
