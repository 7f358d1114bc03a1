import type { Scalar } from "../internal/scalars.ts";
import { Block } from "./block.ts";
import type { Encoding } from "./encodings/encoding.ts";
import { smallestEncoding } from "./encodings/encodings.ts";
import type { Frame } from "./frame.ts";
import { Segment } from "./segment.ts";

/** The block in its smallest encoding. */
export function compactBlock(block: Block): Block {
  if (block.isCompact) return block;
  const { layout, length, nulls, starts } = block;
  const data = smallestEncoding(nulls && !starts ? withQuietFillers(block) : block.data);
  const compacted = data === block.data ? block : new Block(layout, length, data, nulls, starts);
  compacted.isCompact = true;
  return compacted;
}

/** Null rows repeat a neighbour, so that they break no run, widen no range and reveal nothing. */
function withQuietFillers(block: Block): Encoding {
  const { storage } = block.layout;
  const values = Array.from<Scalar>(block.data.decode());
  let filler = values.find((_, row) => !block.isNull(row)) ?? storage.blank;
  for (let row = 0; row < values.length; row++) {
    if (block.isNull(row)) values[row] = filler;
    else filler = values[row];
  }
  return storage.join([values], values.length);
}

export function compactFrame(frame: Frame): Frame {
  const slabs = frame.slabs.map(({ length, segments }) => ({
    length,
    segments: segments.map((segment) => Segment.of(compactBlock(segment.block))),
  }));
  return frame.with(frame.header, slabs);
}
