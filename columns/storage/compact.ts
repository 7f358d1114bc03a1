import { listOf, type Scalar } from "../../internal/scalars.ts";
import type { Block } from "./block.ts";
import type { Encoding } from "../encodings/encoding.ts";
import { isVariedText, smallestEncoding } from "../encodings/registry.ts";
import type { TextVector } from "../vectors/vector.ts";
import type { Frame } from "./frame.ts";
import { Segment } from "./segment.ts";

/** The block in its smallest encoding. */
export function compactBlock(block: Block): Block {
  if (block.isCompact) return block;
  const data = smallestEncoding(
    block.nulls && !block.starts && !hasBlankFillers(block) ? withQuietFillers(block) : block.data,
  );
  if (data !== block.data) block = block.with(data);
  block.isCompact = true;
  return block;
}

/** Whether this is varied text with nothing in its null rows, where a neighbour would only take room. */
function hasBlankFillers(block: Block): boolean {
  if (!isVariedText(block.data)) return false;
  const { starts } = block.data.vector() as TextVector;
  return starts.subarray(0, -1).every((start, row) =>
    !block.isNull(row) || start === starts[row + 1]
  );
}

/** Null rows repeat a neighbour, so that they break no run, widen no range and reveal nothing. */
function withQuietFillers(block: Block): Encoding {
  const cells = listOf(block.length, (row) => block.get(row) as Scalar | null);
  let filler = cells.find((cell) => cell !== null) ?? block.layout.storage.blank;
  return block.layout.storage.join([cells.map((cell) => filler = cell ?? filler)]);
}

export function compactFrame(frame: Frame): Frame {
  return frame.withSegments(
    frame.header,
    (slab) => slab.segments.map(({ block }) => Segment.of(compactBlock(block))),
  );
}
