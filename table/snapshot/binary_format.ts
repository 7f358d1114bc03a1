// docs/binary-format.md describes the layout.

/** "\x89COL", read as a little-endian word. The high bit shows a transfer that took it for text. */
export const MAGIC = 0x4c4f4389;
/** What we write. Each format only adds encodings to the one before, so one reader serves all. */
export const FORMAT_VERSION = 2;
export const CHECKSUM_BYTES = 4;
