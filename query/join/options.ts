import type { Field } from "../../columns/schema/field.ts";
import type { Header } from "../../columns/schema/header.ts";
import { checkSupported } from "../../columns/schema/supports.ts";
import { expectQuery, fail, reportingAs, show } from "../../internal/errors.ts";
import { type CellBudget, cellBudget } from "../../internal/limits.ts";
import { isRecord } from "../../internal/shapes.ts";

/** Which rows a way of joining keeps. */
export interface Mode {
  readonly keepsMatched: boolean;
  readonly keepsLoneLeft: boolean;
  readonly keepsLoneRight: boolean;
  /** Whether a left row comes once for each match, with the right columns. */
  readonly pairs: boolean;
}

const INNER: Mode = {
  keepsMatched: true,
  keepsLoneLeft: false,
  keepsLoneRight: false,
  pairs: true,
};
const MODES = new Map<unknown, Mode>([
  ["inner", INNER],
  ["left", { ...INNER, keepsLoneLeft: true }],
  ["right", { ...INNER, keepsLoneRight: true }],
  ["full", { ...INNER, keepsLoneLeft: true, keepsLoneRight: true }],
  ["semi", { ...INNER, pairs: false }],
  ["anti", { ...INNER, keepsMatched: false, keepsLoneLeft: true, pairs: false }],
]);

/** The columns that must be equal. */
export interface KeyPair {
  readonly left: Field;
  readonly right: Field;
}

export interface Join extends Mode {
  readonly keys: readonly KeyPair[];
  readonly suffix: string;
  readonly budget: CellBudget;
}

export function checkJoin(left: Header, right: Header, opts: unknown): Join {
  expectQuery(isRecord(opts), "join's options: { on, how?, suffix?, maxCells? }", opts);
  const { on, how = "inner", suffix = "_right", maxCells, ...others } = opts;
  const [unknown] = Object.keys(others);
  expectQuery(unknown === undefined, "join's options on, how, suffix or maxCells", unknown);
  const mode = MODES.get(how);
  expectQuery(mode, `join's how to be one of ${[...MODES.keys()].join(", ")}`, how);
  expectQuery(typeof suffix === "string", "join's suffix to be a string", suffix);

  const names = isRecord(on) ? Object.entries(on) : [on].flat().map((name) => [name, name]);
  const areNames = names.length > 0 && names.flat().every((name) => typeof name === "string");
  expectQuery(areNames, "join's on to be a name, names or { leftName: rightName }", on);
  const keys = (names as string[][]).map(([a, b]) => pairOf(left.field(a), right.field(b)));
  const budget = reportingAs("INVALID_QUERY", () => cellBudget(maxCells as number | undefined));
  return { ...mode, keys, suffix, budget };
}

function pairOf(left: Field, right: Field): KeyPair {
  for (const field of [left, right]) checkSupported(field.isSingle, field, "a join's key");
  const [a, b] = [left.spec.type, right.spec.type];
  if (a !== b && !(left.kind.sum && right.kind.sum)) {
    fail("INVALID_QUERY", `join cannot match ${a} with the ${b} of ${show(right.name)}`, left.name);
  }
  return { left, right };
}
