import type { TextKernels } from "./kernels.ts";

/** The twin of the SIMD search, in JavaScript. Hashing does not pay there. */
export const PLAIN_TEXT_KERNELS: TextKernels = {
  keepContaining(mask, text, starts, { bytes, folds }) {
    const last = bytes.length - 1;
    mask.keep((row) => {
      for (let at = starts[row], end = starts[row + 1] - last; at < end; at++) {
        // From the end, since the lead byte of a character says little.
        let i = last;
        while (i >= 0 && (text[at + i] | folds[i]) === bytes[i]) i--;
        if (i < 0) return true;
      }
      return false;
    });
  },
};
