import type { Block } from "../../columns/storage/block.ts";
import { compactBlock } from "../../columns/storage/compact.ts";
import { smallestEncoding } from "../../columns/encodings/registry.ts";
import { Numbers } from "../../columns/encodings/numbers.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { recode } from "../../columns/storage/recode.ts";
import { schemaToText } from "../../columns/schema/wire.ts";
import { joinParts, type Part, textPart } from "../../internal/bytes.ts";
import { checksum } from "../../internal/checksum.ts";
import { stampOf } from "../changes/branch.ts";
import type { TableState } from "../state/state.ts";
import { CHECKSUM_BYTES, FORMAT_VERSION, MAGIC } from "./binary_format.ts";
import { withinEngineLimits } from "./limits.ts";

export function stateToBytes(state: TableState): Uint8Array<ArrayBuffer> {
  return withinEngineLimits(() => frameToBytes(state.currentFrame(), stampOf(state.version)));
}

export function frameToBytes(frame: Frame, stamp: number): Uint8Array<ArrayBuffer> {
  const bytes = joinParts([
    Uint32Array.of(MAGIC, FORMAT_VERSION),
    Float64Array.of(stamp),
    textPart(schemaToText(frame.header.fields)),
    Uint32Array.of(frame.slabs.length),
    Uint32Array.from(frame.slabs, (slab) => slab.length),
    frame.header.all.map((column) => columnPart(frame, column)),
    new Uint8Array(CHECKSUM_BYTES),
  ]);
  const end = bytes.length - CHECKSUM_BYTES;
  new DataView(bytes.buffer).setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

function columnPart(frame: Frame, column: number): Part {
  const alone = recode(frame.project([column]));
  const [{ dictionary, kind }] = alone.header.fields;
  const blocks = alone.blocks(0).map((block) => blockPart(compactBlock(block)));
  if (!dictionary) return blocks;
  const entries = kind.storage.join([dictionary.entries()]);
  return [Uint32Array.of(dictionary.size), entries.write(), blocks];
}

function blockPart({ nulls, starts, data }: Block): Part {
  const sizes = starts?.subarray(1).map((end, row) => end - starts[row]);
  return [
    nulls ? [1, nulls] : 0,
    sizes ? smallestEncoding(new Numbers(sizes)).write() : [],
    data.write(),
  ];
}
