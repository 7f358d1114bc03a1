// The rows for which a boolean expression is true.
import { clearBit, hasBit } from "../../internal/bitfield.ts";
import { expectQuery } from "../../internal/errors.ts";
import { Mask } from "../../internal/mask.ts";
import { sumOf } from "../../internal/scalars.ts";
import { nodeOf } from "../expressions/calls.ts";
import { compareDoubles, comparesDoubles } from "../expressions/compare.ts";
import { EXPRESSION_COST } from "../expressions/derive.ts";
import {
  inRunningOrder,
  isJunction,
  isSingleType,
  type Node,
  typeOf,
} from "../expressions/node.ts";
import { Program } from "../expressions/program.ts";
import type { Values } from "../expressions/values.ts";
import type { Context, TermCompiler } from "../plan/context.ts";
import { fold, not } from "../plan/logic.ts";
import { type Clause, OPAQUE, type Step } from "../plan/step.ts";
import { conditionClauses } from "./condition.ts";

/** Below one selected row in this many, only those rows are worked out. */
const SPARSE = 4;
/** Steps share no work, so an expression is split only if that repeats a node this often at most. */
const MAX_REPEATS = 16;

export const expression: TermCompiler = (term, context) => {
  const root = nodeOf(term.value);
  expectQuery(root, "an expression", term.value);
  const sizes = new Map<Node, number>();
  for (const node of inRunningOrder(root)) {
    sizes.set(node, 1 + sumOf(node.inputs, (input) => sizes.get(input)!));
  }
  const isWhole = sizes.get(root)! > MAX_REPEATS * sizes.size;
  return fold([isWhole ? computed(context, root, true) : clauseFor(context, root, true)]);
};

/** The rows in which `node` is `truth`, and so not null. */
function clauseFor(context: Context, node: Node, truth: boolean): Clause {
  const { method, inputs: [subject] } = node;
  if (method === "not") return clauseFor(context, subject, !truth);
  if (isJunction(node)) {
    const unites = (method === "or") === truth;
    const clauses = linksOf(node).map((link, i) => ({
      ...clauseFor(context, link, truth),
      isUnion: unites && i > 0,
    }));
    return { step: fold(clauses), type: unites ? "$or" : "$and" };
  }
  const condition = method === "isNull" ? { eq: null } : node.condition;
  if (!condition || subject.method !== "column" || !isSingleType(typeOf(subject.field))) {
    return computed(context, node, truth);
  }
  const column = subject.column!;
  const [clause] = conditionClauses(context, column, condition);
  const step = truth ? clause.step : not(clause.step);
  // The complement of a test, which `ne` is too, has the null rows.
  const hasNulls = subject.field.isNullable && method !== "isNull" && truth === (method === "ne");
  if (!hasNulls) return { ...clause, step };
  const present = conditionClauses(context, column, { ne: null });
  return { ...clause, step: { ...fold([{ ...clause, step }, ...present]), access: step.access } };
}

/** The parts of a chain of `and`, or of `or`, from left to right. */
function linksOf(chain: Node): Node[] {
  const links: Node[] = [];
  for (const pending = [chain]; pending.length > 0;) {
    const node = pending.pop()!;
    if (node.method === chain.method) pending.push(...[...node.inputs].reverse());
    else links.push(node);
  }
  return links;
}

function computed(context: Context, node: Node, truth: boolean): Clause {
  const program = new Program(node, context.frame.header, context.willRun);
  for (const name of program.columns) context.target(name);
  const isComparison = comparesDoubles(node);

  const narrow: Step["narrow"] = (slab, start, mask) => {
    const offsets = mask.count * SPARSE < mask.length ? mask.offsets() : undefined;
    const keepResults = (result: Values) => {
      const truths = result.doubles();
      const passing = Mask.none(mask.length);
      const { words } = passing;
      const flip = truth ? 0 : 1;
      for (let i = 0; i < truths.length; i++) {
        const offset = offsets ? offsets[i] : i;
        words[offset >>> 5] |= ((truths[i] ^ flip) & 1) << offset;
      }
      for (let i = 0; offsets && i < offsets.length; i++) {
        if (result.isNull(i)) clearBit(words, offsets[i]);
      }
      mask.take(passing);
      if (!offsets && result.nulls) mask.andNot(result.nulls);
    };
    const keepCompared = (inputs: Values[]) => {
      const bits = compareDoubles(node.method, inputs);
      if (truth) mask.and(bits);
      else mask.andNot(bits);
      for (const { nulls } of inputs) if (nulls) mask.andNot(nulls);
    };
    const rows = { slab, start, offsets, isSelected: (row: number) => hasBit(mask.words, row) };
    program.run(rows, keepResults, isComparison && !offsets ? keepCompared : undefined);
  };
  const cost = program.mayFail ? OPAQUE : EXPRESSION_COST;
  const step: Step = { access: "scan", cost, verdict: () => "some", narrow };
  return { step, type: node.method, column: node.column };
}
