// docs/binary-format.md describes the layout.

/** "\x89COL", read as a little-endian word. The high bit shows a transfer that took it for text. */
export const MAGIC = 0x4c4f4389;
export const FORMAT_VERSION = 1;
export const CHECKSUM_BYTES = 4;
