import type { Block } from "../../columns/block.ts";
import { compactBlock } from "../../columns/compact.ts";
import { smallestEncoding } from "../../columns/encodings/encodings.ts";
import { Numbers } from "../../columns/encodings/numbers.ts";
import type { Frame } from "../../columns/frame.ts";
import { withoutUnusedEntries } from "../../columns/recode.ts";
import { schemaToText } from "../../columns/wire.ts";
import { ByteWriter } from "../../internal/bytes.ts";
import { checksum } from "../../internal/checksum.ts";
import { CHECKSUM_BYTES, FORMAT_VERSION, MAGIC } from "./binary_format.ts";

export function frameToBytes(frame: Frame, revision: number): Uint8Array<ArrayBuffer> {
  const output = new ByteWriter();
  output.u32(MAGIC);
  output.u32(FORMAT_VERSION);
  output.f64(revision);
  output.text(schemaToText(frame.header.fields));
  output.u32(frame.slabs.length);
  for (const { length } of frame.slabs) output.u32(length);
  for (const column of frame.header.all) {
    writeColumn(output, withoutUnusedEntries(frame.project([column]), 0));
  }
  output.u32(0);

  const bytes = output.finish();
  const end = bytes.length - CHECKSUM_BYTES;
  new DataView(bytes.buffer).setUint32(end, checksum(bytes.subarray(0, end)), true);
  return bytes;
}

function writeColumn(output: ByteWriter, { header, slabs }: Frame): void {
  const [{ dictionary, kind }] = header.fields;
  if (dictionary) {
    const { size, values } = dictionary;
    output.u32(size);
    kind.storage.join([values.slice(0, size)], size).write(output);
  }
  for (const { segments } of slabs) writeBlock(output, compactBlock(segments[0].block));
}

function writeBlock(output: ByteWriter, { nulls, starts, data }: Block): void {
  output.u8(nulls ? 1 : 0);
  if (nulls) output.array(nulls);
  if (starts) {
    const sizes = starts.subarray(1).map((end, row) => end - starts[row]);
    smallestEncoding(new Numbers(sizes)).write(output);
  }
  data.write(output);
}
