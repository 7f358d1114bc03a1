// Shared with assembly.ts, so this file must also be valid AssemblyScript.

export const MAX_NEEDLE = 1024;
/** Text is searched in windows that stay in the processor's cache. */
export const WINDOW_BYTES = 32768;

// Byte addresses in the scratch memory. Vectors are read past the end of each text.
export const HITS = 0;
export const NEEDLE = 2048;
export const FOLDS = 4096;
export const STARTS = 8192;
export const WINDOW = STARTS + 65536 + 64;
export const PAGES = 2;
