// A frame as lines of text, in pieces. Cells are spelled by column, and then joined by row.
import type { Frame } from "../../columns/storage/frame.ts";
import { sumOf } from "../../internal/scalars.ts";
import { ColumnPrinter } from "./column.ts";
import type { Dialect } from "./dialect.ts";
import { Output } from "./output.ts";

const PIECE_BYTES = 1 << 20;
/** A batch should stay in the processor's cache between spelling and joining. */
const BATCH_CELLS = 1 << 13;
const MIN_BATCH_ROWS = 16;

/** What surrounds the cells. */
export interface LineLayout {
  /** What comes before the first line. */
  readonly head: string;
  /** What comes before each cell of a line, and then what ends the line. */
  readonly joints: readonly string[];
  /** What stands for a line whose cells have no text at all, if not just its joints. */
  readonly blankLine?: string;
  /** Codes the head and the joints. */
  put(text: string, output: Output): void;
}

/** Joint `i` is `[edges[i], edges[i + 1])` of `output`. The blank line follows them. */
interface Joints {
  readonly output: Output;
  readonly edges: Int32Array;
}

function codeJoints({ joints, blankLine, put }: LineLayout): Joints {
  const output = new Output();
  const edges = new Int32Array(joints.length + 1);
  joints.forEach((joint, i) => {
    put(joint, output);
    edges[i + 1] = output.size;
  });
  put(blankLine ?? joints.join(""), output);
  return { output, edges };
}

/** Joins the rows `[from, to)` of a batch until the piece is full. Returns the next row. */
function joinRows(
  printers: readonly ColumnPrinter[],
  { output: joints, edges }: Joints,
  from: number,
  to: number,
  piece: Output,
): number {
  const width = printers.length;
  let row = from;
  for (; row < to && piece.size < PIECE_BYTES; row++) {
    const start = piece.size;
    for (let column = 0; column < width; column++) {
      const printer = printers[column];
      piece.putPart(joints, edges[column], edges[column + 1]);
      piece.putPart(printer.output, printer.starts[row], printer.ends[row]);
    }
    piece.putPart(joints, edges[width], edges[width + 1]);
    if (piece.size - start > edges[width + 1]) continue;
    piece.size = start;
    piece.putPart(joints, edges[width + 1], joints.size);
  }
  return row;
}

/**
 * Pieces of whole lines. Two buffers take turns, so a piece may be written out while the next is
 * made, but is gone after that.
 */
export function* printLines(
  frame: Frame,
  dialect: Dialect,
  layout: LineLayout,
): Generator<Uint8Array, undefined> {
  const { fields } = frame.header;
  const maxRows = Math.min(frame.length, Math.ceil(BATCH_CELLS / fields.length) + MIN_BATCH_ROWS);
  const printers = fields.map((field) => new ColumnPrinter(field, dialect, maxRows, frame.length));
  const joints = codeJoints(layout);
  let piece = new Output();
  let spare = new Output();
  layout.put(layout.head, piece);

  for (const [slab, { length, segments }] of frame.slabs.entries()) {
    const blocks = segments.map((segment) => segment.block);
    printers.forEach((printer, column) => printer.enter(blocks[column], frame.starts[slab]));
    const pieces = sumOf(blocks, (block) => block.byteLength) / PIECE_BYTES;
    const batchRows = Math.min(maxRows, Math.ceil(length / pieces));
    for (let from = 0; from < length; from += batchRows) {
      const count = Math.min(batchRows, length - from);
      for (const printer of printers) printer.print(from, count);
      for (let row = 0; row < count;) {
        row = joinRows(printers, joints, row, count, piece);
        if (piece.size < PIECE_BYTES) continue;
        yield piece.written();
        [piece, spare] = [spare, piece];
        piece.size = 0;
      }
    }
  }
  if (piece.size > 0) yield piece.written();
}
