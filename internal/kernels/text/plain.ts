import type { Needle, TextKernels } from "./kernels.ts";

function isNeedleAt(text: Uint8Array, at: number, { bytes, folds }: Needle): boolean {
  for (let i = 0; i < bytes.length; i++) if ((text[at + i] | folds[i]) !== bytes[i]) return false;
  return true;
}

/** The twin of the SIMD search, in JavaScript. Hashing does not pay there. */
export const PLAIN_TEXT_KERNELS: TextKernels = {
  keepContaining(mask, bytes, starts, needle) {
    const last = needle.bytes.length - 1;
    const lastByte = needle.bytes[last];
    const lastFold = needle.folds[last];
    mask.keep((row) => {
      for (let at = starts[row] + last, end = starts[row + 1]; at < end; at++) {
        if ((bytes[at] | lastFold) === lastByte && isNeedleAt(bytes, at - last, needle)) {
          return true;
        }
      }
      return false;
    });
  },
};
