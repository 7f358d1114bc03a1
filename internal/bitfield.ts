/** One bit a row, lowest bit first. Bits past the last row in its word are always zero. */
export type Bitfield = Int32Array;

export function wordsFor(bits: number): number {
  return (bits + 31) >>> 5;
}

export function createBitfield(bits: number): Bitfield {
  return new Int32Array(wordsFor(bits));
}

export function hasBit(words: Bitfield, i: number): boolean {
  return (words[i >>> 5] & (1 << i)) !== 0;
}

export function setBit(words: Bitfield, i: number): void {
  words[i >>> 5] |= 1 << i;
}

export function clearBit(words: Bitfield, i: number): void {
  words[i >>> 5] &= ~(1 << i);
}

export function bitfieldOf(length: number, isSet: (i: number) => unknown): Bitfield {
  const words = createBitfield(length);
  for (let i = 0; i < length; i++) if (isSet(i)) setBit(words, i);
  return words;
}

/** A bit for each of these zeros and ones. */
export function packBits(values: Uint8Array): Bitfield {
  const words = createBitfield(values.length);
  for (let w = 0; w < words.length; w++) {
    let word = 0;
    for (let i = w << 5, end = Math.min(i + 32, values.length); i < end; i++) {
      word |= values[i] << i;
    }
    words[w] = word;
  }
  return words;
}

/** The bits at `positions`. */
export function pickBits(source: Bitfield, positions: ArrayLike<number>): Bitfield {
  const words = createBitfield(positions.length);
  for (let w = 0; w < words.length; w++) {
    let word = 0;
    for (let i = w << 5, end = Math.min(i + 32, positions.length); i < end; i++) {
      word |= (source[positions[i] >>> 5] >>> positions[i] & 1) << i;
    }
    words[w] = word;
  }
  return words;
}

/** Sets the bits `[start, end)`. */
export function setBits(words: Bitfield, start: number, end: number): void {
  if (start >= end) return;
  const first = start >>> 5;
  const last = (end - 1) >>> 5;
  const lastBits = words[last] | (-1 >>> -end) & (first < last ? -1 : -1 << start);
  words.fill(-1, first + 1, last);
  words[first] |= -1 << start;
  words[last] = lastBits;
}

/** Copies `count` bits into a stretch of `target` that is still zero. */
export function copyBits(
  source: Bitfield,
  from: number,
  target: Bitfield,
  to: number,
  count: number,
): void {
  while (count > 0) {
    const taken = Math.min(count, 32 - (to & 31));
    // What is left of a word of the target, from two words of the source.
    const bits = source[from >>> 5] >>> from | source[(from + taken - 1) >>> 5] << 1 << ~from;
    target[to >>> 5] |= (bits & (-1 >>> -taken)) << to;
    from += taken;
    to += taken;
    count -= taken;
  }
}

/** Lists the set bits among the first `length`, ascending, and returns their number. */
export function listBits(words: Bitfield, length: number, positions: Uint16Array): number {
  let found = 0;
  for (let w = 0, end = wordsFor(length); w < end; w++) {
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      positions[found++] = (w << 5) + lowestBit(rest);
    }
  }
  return found;
}

/** The position of the lowest set bit. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
