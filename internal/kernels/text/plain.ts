import type { Needle, TextKernels } from "./kernels.ts";

function isNeedleAt(text: Uint8Array, at: number, { bytes, folds }: Needle): boolean {
  for (let i = 0; i < bytes.length; i++) if ((text[at + i] | folds[i]) !== bytes[i]) return false;
  return true;
}

/** The twins of the SIMD kernels, in JavaScript. */
export const PLAIN_TEXT_KERNELS: TextKernels = {
  keepSized(mask, starts, size, isExact) {
    mask.keep((row) => {
      const spare = starts[row + 1] - starts[row] - size;
      return isExact ? spare === 0 : spare >= 0;
    });
  },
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
