// Shared with assembly.ts, so this file must also be valid AssemblyScript.

// Byte addresses in the scratch memory. Nothing stays there from one kernel call to the next.
export const VALUES = 0;
export const MASK = 131072;
export const HITS = MASK + 2048;
export const RESULT = HITS + 2048;
export const EDGES = RESULT + 2048;
export const CODES = EDGES + 32768;
export const TOTALS = CODES + 32768;
export const LOOKUP = TOTALS + 32768;
export const PACKED = LOOKUP + 131072;
export const ROWS = PACKED + 16384;

// For each byte of a mask, eight 16-bit lanes. These two are written once and stay.
export const BYTE_LANES = ROWS + 32768 + 16;
export const BYTE_ROWS = BYTE_LANES + 4096;
export const PAGES = 7;

/** Bitfields that fit side by side at VALUES. */
export const MAX_UNION = 64;
export const MAX_EDGES = 4096;
export const MAX_TALLY_CODES = 2048;

// What `add` returns.
export const UNCHANGED = 0;
export const CHANGED = 1;
export const OVERFLOW = 2;
