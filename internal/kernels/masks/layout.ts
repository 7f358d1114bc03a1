// Shared with assembly.ts, so this file must also be valid AssemblyScript.

// Byte addresses in the scratch memory. Nothing stays there from one kernel call to the next.
export const MASK = 0;
/** MASK needs room for two more vectors, which `count` clears. */
export const HITS = 4096;
export const VALUES = 16384;
export const EDGES = VALUES + 262144;
export const CODES = EDGES + 49152;
export const ROWS = CODES + 65536;
export const LOOKUP = ROWS + 49152;
/** LOOKUP has room for an entry of 8 bytes at any 16-bit code. */
export const PAGES = 16;

// For each byte of a mask, eight 16-bit lanes. These two are written once and stay.
export const BYTE_LANES = 8192;
export const BYTE_ROWS = 12288;

/** A bit for each row of a full slab. */
export const BITFIELD_BYTES = 2048;
/** Bitfields that fit side by side at VALUES. */
export const MAX_UNION = 64;
/** Entries or codes: those of two slabs. */
export const MAX_GATHERED = 32768;
