// Shared with assembly.ts, so this file must also be valid AssemblyScript.

/** The doubles of one call: few enough to stay in the fastest cache. A multiple of 4. */
export const BATCH = 2048;

// Byte addresses in the scratch memory.
export const DOUBLES = 0;
export const WORDS = DOUBLES + 8 * BATCH;
/** Two least values, then two greatest. */
export const EXTREMES = WORDS + 4 * BATCH;
export const PAGES = 1;
