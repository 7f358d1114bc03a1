import type { Field } from "../../columns/schema/field.ts";
import type { Header } from "../../columns/schema/header.ts";
import type { Slab } from "../../columns/storage/slab.ts";
import { expectQuery, unexpected } from "../../internal/errors.ts";
import { withWorkspace } from "../../internal/workspace.ts";
import { type EntryTable, entryTableOf, runsOnEntries } from "./entries.ts";
import { inRunningOrder, isBig, type Node, typeOf } from "./node.ts";
import { inherit, type Run, Values } from "./values.ts";

const WORKSPACE_BYTES = 2 ** 21;

/** A node, made ready for one header. */
interface Instruction {
  readonly node: Node;
  readonly field: Field;
  /** The positions of earlier instructions. */
  readonly inputs: readonly number[];
  readonly column?: number;
  readonly entries?: EntryTable;
  /** The last instruction that reads this one. */
  lastUse: number;
}

/** The rows of a slab of the table to work out. */
export interface Rows {
  readonly slab: Slab;
  readonly start: number;
  readonly offsets?: Uint16Array;
  /** Whether the query selects the row at this offset; by default it does. */
  isSelected?(offset: number): boolean;
}

/** Whether the node reads its input as a double, though that may be a 64-bit integer. */
function rounds(node: Node, input: Node): boolean {
  const isChoice = node.method === "ifElse" || node.method === "orElse";
  return isBig(input.field) && (isChoice ? !isBig(node.field) : node.evaluate !== undefined);
}

/** An expression, ready to run on the slabs of one frame. Shared nodes are worked out once. */
export class Program {
  /** Describes the result. */
  readonly field: Field;
  /** The names of the columns that it reads. */
  readonly columns: string[] = [];
  /** Whether a row may be an error. */
  readonly mayFail: boolean;
  readonly #instructions: Instruction[] = [];

  /** Unless it `willRun`, no dictionary is read. */
  constructor(root: Node, header: Header, willRun = true) {
    const nodes = inRunningOrder(root);
    const positions = new Map(nodes.map((node, i) => [node, i]));
    for (const [position, node] of nodes.entries()) {
      const inputs = node.inputs.map((input) => positions.get(input)!);
      for (const input of inputs) this.#instructions[input].lastUse = position;
      const subject = this.#instructions[inputs[0]]?.field;
      const entries = willRun && runsOnEntries(node, subject)
        ? entryTableOf(node, subject)
        : undefined;
      const column = node.method === "column" ? this.#find(node, header) : undefined;
      const field = column === undefined ? entries?.field ?? node.field : header.fields[column];
      this.#instructions.push({ node, field, inputs, column, entries, lastUse: Infinity });
    }
    this.field = this.#instructions.at(-1)!.field;
    this.mayFail = nodes.some((node) => node.inputs.some((input) => rounds(node, input)));
  }

  #find({ field: { name, spec } }: Node, header: Header): number {
    const now = header.field(name).spec;
    const isSame = now.type === spec.type && `${now.cardinality}` === `${spec.cardinality}`;
    expectQuery(isSame, `the ${spec.type} column that the expression was built on`, now.type, name);
    this.columns.push(name);
    return header.position(name);
  }

  /** Lends the results to `read`; or the root's inputs, if it takes those and none has a fault. */
  run<T>(rows: Rows, read: (result: Values) => T, readInputs?: (inputs: Values[]) => T): T {
    return withWorkspace(WORKSPACE_BYTES, (workspace) => {
      const run = { workspace, length: (rows.offsets ?? rows.slab).length, spare: [] };
      const results: Values[] = [];
      for (const [position, instruction] of this.#instructions.entries()) {
        const inputs = instruction.inputs.map((input) => results[input]);
        const isRoot = position === this.#instructions.length - 1;
        if (isRoot && readInputs && !inputs.some(({ faults }) => faults)) return readInputs(inputs);
        results.push(execute(instruction, inputs, run, rows));
        for (const input of new Set(instruction.inputs)) {
          if (this.#instructions[input].lastUse !== position) continue;
          results[input].release();
          delete results[input];
        }
      }
      const result = results.at(-1)!;
      reportFaults(result, rows);
      return read(result);
    });
  }
}

function execute(instruction: Instruction, inputs: Values[], run: Run, rows: Rows): Values {
  const { node, field, column, entries } = instruction;
  const result = new Values(run, field, node.constant);
  if (column !== undefined) return result.hold(rows.slab.segments[column].block, rows.offsets);
  if (node.method === "value") return result;

  const operands = inputs.map((input, i) =>
    rounds(node, node.inputs[i]) ? withFaults(input, node.method, node.inputs[i].column) : input
  );
  if (node.combine && !entries) {
    node.combine(operands, result);
  } else {
    inherit(operands, result);
    const text = entries
      ? entries.lookUp(operands[0], result)
      : node.evaluate!(operands, result.doubles(), run.workspace);
    if (text && typeOf(field) === "text") result.holdData(text);
  }
  for (const [i, operand] of operands.entries()) if (operand !== inputs[i]) operand.release();
  return result;
}

/** The same 64-bit integers, with a fault for each that is beyond 2 ** 53. */
function withFaults(input: Values, method: string, column: string | undefined): Values {
  const { block, offsets, length } = input.strip();
  if (block.data.vector().form !== "big") return input;
  const checked = new Values(input.run, input.field).hold(block, offsets);
  checked.faults = new Map(input.faults);
  const doubles = checked.doubles();
  for (let row = 0; row < length; row++) {
    if (Math.abs(doubles[row]) < 2 ** 53 || checked.isNull(row)) continue;
    const value = block.data.get(offsets ? offsets[row] : row) as bigint;
    if (value > 2 ** 53 || value < -(2 ** 53)) checked.faults.set(row, [value, method, column]);
  }
  return checked;
}

function reportFaults({ faults }: Values, { start, offsets, isSelected }: Rows): void {
  for (const [row, [value, method, column]] of faults ?? []) {
    const offset = offsets ? offsets[row] : row;
    if (isSelected && !isSelected(offset)) continue;
    unexpected(
      "INVALID_VALUE",
      `an operand within 2**53 for ${method}`,
      value,
      column,
      start + offset,
    );
  }
}
