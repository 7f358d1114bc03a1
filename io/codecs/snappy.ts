import { snappyUncompress } from "hyparquet";
import { snappyUncompressor } from "hysnappy";
import { tuning } from "../../internal/limits.ts";
import { checkSize, type Decompress } from "./native.ts";

/** No byte of Snappy stands for more than this many. */
const MAX_RATIO = 22;

function decompressPlainly(input: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  snappyUncompress(input, output);
  return output;
}

function fastest(): Decompress {
  try {
    return tuning.simd ? snappyUncompressor() : decompressPlainly;
  } catch {
    // The host forbids WebAssembly.
    return decompressPlainly;
  }
}

/** The size that the data begins with. */
function sizeIn(input: Uint8Array): number {
  let size = 0;
  for (let at = 0; at < 5; at++) {
    size += (input[at] & 0x7f) * 2 ** (7 * at);
    if (input[at] < 0x80) break;
  }
  return size;
}

/** A decompressor, which holds on to as much memory as its largest input needed. */
export function snappyCodec(): Decompress {
  const decompress = fastest();
  return (input, size) => {
    checkSize(sizeIn(input), size);
    if (size > MAX_RATIO * input.length) throw new RangeError("the Snappy data is damaged");
    return decompress(input, size);
  };
}
