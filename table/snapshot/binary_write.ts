import type { Block } from "../../columns/storage/block.ts";
import { compactBlock } from "../../columns/storage/compact.ts";
import { smallestEncoding } from "../../columns/encodings/registry.ts";
import { Numbers } from "../../columns/encodings/numbers.ts";
import type { Frame } from "../../columns/storage/frame.ts";
import { recode } from "../../columns/storage/recode.ts";
import { schemaToText } from "../../columns/schema/wire.ts";
import { joinParts, type Part, textPart } from "../../internal/bytes.ts";
import { checksum } from "../../internal/checksum.ts";
import type { TableState } from "../state/state.ts";
import { CHECKSUM_BYTES, FORMAT_VERSION, MAGIC } from "./binary_format.ts";

export function stateToBytes(state: TableState): Uint8Array<ArrayBuffer> {
  return frameToBytes(state.currentFrame(), state.revision);
}

export function frameToBytes(frame: Frame, revision: number): Uint8Array<ArrayBuffer> {
  const bytes = joinParts([
    Uint32Array.of(MAGIC, FORMAT_VERSION),
    Float64Array.of(revision),
    textPart(schemaToText(frame.header.fields)),
    new Uint32Array([frame.slabs, ...frame.slabs].map(({ length }) => length)),
    frame.header.all.map((column) => columnPart(recode(frame, column), column)),
    Uint32Array.of(0),
  ]);
  const seal = Uint32Array.of(checksum(bytes.subarray(0, -CHECKSUM_BYTES)));
  bytes.set(joinParts([seal]), bytes.length - CHECKSUM_BYTES);
  return bytes;
}

function columnPart(frame: Frame, column: number): Part {
  const { dictionary, kind } = frame.header.fields[column];
  return [
    dictionary
      ? [Uint32Array.of(dictionary.size), kind.storage.join([dictionary.entries()]).write()]
      : [],
    frame.blocks(column).map(compactBlock).map(blockPart),
  ];
}

function blockPart({ nulls, starts, data }: Block): Part {
  const sizes = starts?.subarray(1).map((end, row) => end - starts[row]);
  return [
    nulls ? [1, nulls] : 0,
    sizes ? smallestEncoding(new Numbers(sizes)).write() : [],
    data.write(),
  ];
}
