// Shared with assembly.ts, so this file must also be valid AssemblyScript.

// Byte addresses. What a kernel copies in lies in the first three, and is gone by the next call.
export const ITEMS = 0;
export const OFFSETS = ITEMS + 131072;
export const PICKED = OFFSETS + 32768;
/** The arrays of workspaces lie from here on. */
export const RESIDENT = PICKED + 131072;
export const PAGES = 16;

/** Resident arrays start at multiples of this, so a kernel may run on to the next one. */
export const ALIGNMENT = 64;

/** A hash table with more keys than this no longer fits the cache. */
export const CACHED_KEYS = 16384;
/** Up to this many keys, nearly all lie in the first entry that a probe meets. */
export const FEW_KEYS = 1024;
/** Rows whose hash table entries are fetched together. */
export const STRETCH = 512;
/** An odd number with well-spread bits. */
export const MIXER = -1640531535;

// The relations that `compare` tests.
export const EQUAL = 0;
export const DIFFERENT = 1;
export const ABOVE = 2;
export const AT_LEAST = 3;

// The places in a slot's record of moments. The first three have a double for each of two columns.
/** The slot's first value, which the others are taken relative to. */
export const ORIGINS = 0;
export const MEANS = 2;
/** The sum of squared distances from the mean. */
export const SQUARES = 4;
export const COUNT = 6;
/** The sum of products of both distances. */
export const PRODUCTS = 7;
export const MOMENTS = 8;
