// Shared with assembly.ts, so this file must also be valid AssemblyScript.

export const MAX_NEEDLE = 1024;
/** Text is searched in windows that stay in the processor's cache. */
export const WINDOW_BYTES = 32768;
export const MAX_MEMBERS = 4096;
/** The text of a list, and the window in which rows are looked up: no longer row is a member. */
export const LIST_BYTES = 131072;

// Byte addresses in the scratch memory. Vectors are read past the end of each text.
export const HITS = 0;
export const NEEDLE = 2048;
export const FOLDS = 4096;
export const STARTS = 8192;
export const WINDOW = STARTS + 65536 + 64;
/** 16 bits for each row of a slab, as has the next. */
export const HASHES = WINDOW + LIST_BYTES + 64;
export const CANDIDATES = HASHES + 32768;
// These three stay from one call to the next.
export const MEMBERS = CANDIDATES + 32768;
export const MEMBER_STARTS = MEMBERS + LIST_BYTES + 64;
/** Up to 65,536 of 16 bits: one more than the number of a member, or 0. */
export const SLOTS = MEMBER_STARTS + 4 * MAX_MEMBERS + 64;
export const PAGES = 9;
