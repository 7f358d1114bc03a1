// Shared with assembly.ts, so this file must also be valid AssemblyScript.

// What is added up over the components `a` and `b` of two vectors.
/** `a * b` */
export const PRODUCTS = 0;
/** `(a - b) ** 2` */
export const GAPS = 1;
/** `a * a` */
export const SQUARES = 2;

/** Components are copied in by batches that stay in the processor's nearest cache. */
export const BATCH = 4096;
/** A batch is never less than a row. */
export const MAX_WIDTH = 16384;

// Byte addresses in the scratch memory.
export const LEFT = 0;
export const RIGHT = 8 * MAX_WIDTH + 32;
/** Components in their own lane, on their way to LEFT or RIGHT. */
export const RAW = 16 * MAX_WIDTH + 64;
export const SUMS = 20 * MAX_WIDTH + 128;
export const PAGES = 6;
