const PRIME_1 = 0x9e3779b1 | 0;
const PRIME_2 = 0x85ebca77 | 0;
const PRIME_3 = 0xc2b2ae3d | 0;
const PRIME_4 = 0x27d4eb2f;
const PRIME_5 = 0x165667b1;

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> -bits);

const absorb = (lane: number, word: number): number =>
  Math.imul(rotate((lane + Math.imul(word, PRIME_2)) | 0, 13), PRIME_1);

/** Spreads every bit of `word` over the result. Different words never give the same one. */
export function avalanche(word: number): number {
  word = Math.imul(word ^ (word >>> 15), PRIME_2);
  word = Math.imul(word ^ (word >>> 13), PRIME_3);
  return word ^ (word >>> 16);
}

/** XXH32 with seed 0. Every step is reversible, so a change within one word always shows. */
export function checksum(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = bytes;
  let i = length - (length % 16);
  let hash = ((i > 0 ? hashStripes(view, i) : PRIME_5) + length) | 0;
  for (; i + 4 <= length; i += 4) {
    hash = Math.imul(rotate(hash + Math.imul(view.getInt32(i, true), PRIME_3), 17), PRIME_4);
  }
  for (; i < length; i++) {
    hash = Math.imul(rotate(hash + Math.imul(bytes[i], PRIME_5), 11), PRIME_1);
  }
  return avalanche(hash) >>> 0;
}

function hashStripes(view: DataView, end: number): number {
  let a = (PRIME_1 + PRIME_2) | 0;
  let b = PRIME_2;
  let c = 0;
  let d = -PRIME_1 | 0;
  for (let i = 0; i < end; i += 16) {
    a = absorb(a, view.getInt32(i, true));
    b = absorb(b, view.getInt32(i + 4, true));
    c = absorb(c, view.getInt32(i + 8, true));
    d = absorb(d, view.getInt32(i + 12, true));
  }
  return rotate(a, 1) + rotate(b, 7) + rotate(c, 12) + rotate(d, 18);
}
