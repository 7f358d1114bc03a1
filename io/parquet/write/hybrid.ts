// Parquet's mix of runs and bit-packed groups, for dictionary codes, levels and booleans.
import type { ByteWriter } from "hyparquet-writer";

const GROUP = 8;
/** A shorter run saves less than the headers around it cost. */
const MIN_RUN_BITS = 48;

export function writeRun(out: ByteWriter, value: number, count: number, width: number): void {
  out.appendVarInt(2 * count);
  for (let shift = 0; shift < width; shift += 8) out.appendUint8(value >> shift & 0xff);
}

function writePacked(
  out: ByteWriter,
  values: Int32Array,
  start: number,
  end: number,
  width: number,
): void {
  if (start === end) return;
  const groups = Math.ceil((end - start) / GROUP);
  const size = groups * width;
  out.appendVarInt(2 * groups + 1);
  out.ensure(size + 4);
  const { view } = out;
  let at = out.index;
  let pending = 0;
  let bits = 0;
  for (let i = start; i < end; i++) {
    pending |= values[i] << bits;
    bits += width;
    if (bits < 32) continue;
    view.setInt32(at, pending, true);
    at += 4;
    bits -= 32;
    pending = values[i] >>> width - bits;
  }
  out.index += size;
  out.offset += size;
  for (; at < out.index; at += 4, pending = 0) view.setInt32(at, pending, true);
}

/** Each of `values` has at most `width` bits, from 1 to 31. */
export function writeHybrid(out: ByteWriter, values: Int32Array, width: number): void {
  const { length } = values;
  const minRun = Math.ceil(MIN_RUN_BITS / width);
  let written = 0;
  for (let at = 0; at < length;) {
    let end = at + 1;
    while (end < length && values[end] === values[at]) end++;
    if (end - at < minRun) {
      at += GROUP;
      continue;
    }
    writePacked(out, values, written, at, width);
    writeRun(out, values[at], end - at, width);
    written = at = end;
  }
  writePacked(out, values, written, length, width);
}
