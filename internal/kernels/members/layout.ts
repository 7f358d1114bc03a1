// Shared with assembly.ts, so this file must also be valid AssemblyScript.

// Byte addresses in the scratch memory.
export const MASK = 0;
/** The hashes of the 32 rows in hand, and the bytes of TABLE that eight of them look into. */
export const HASHES = 2048;
export const ADDRESSES = HASHES + 128;
export const VALUES = 4096;
/** Stays from one call to the next, as a query asks each slab about the same table. */
export const TABLE = VALUES + 131072;
export const MAX_TABLE_BYTES = 2621440;
export const PAGES = 43;

/** A hashed set has 2 ** this many bits in its sieve for each slot. */
export const SIEVE_BITS = 5;
export const HASH_FACTOR = -1640531535;
