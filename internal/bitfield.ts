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

/** Sets the bits `[start, end)`. */
export function setBits(words: Bitfield, start: number, end: number): void {
  if (start >= end) return;
  const first = start >>> 5;
  const last = (end - 1) >>> 5;
  const head = -1 << start;
  const tail = -1 >>> -end;
  if (first === last) {
    words[first] |= head & tail;
    return;
  }
  words[first] |= head;
  words.fill(-1, first + 1, last);
  words[last] |= tail;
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
    // Whole words of the target, each from two words of the source.
    for (
      const shift = from & 31;
      (to & 31) === 0 && count > 32;
      from += 32, to += 32, count -= 32
    ) {
      target[to >>> 5] = source[from >>> 5] >>> shift | source[(from >>> 5) + 1] << 1 << ~shift;
    }
    const taken = Math.min(count, 32 - (from & 31), 32 - (to & 31));
    target[to >>> 5] |= ((source[from >>> 5] >>> from) & (-1 >>> -taken)) << to;
    from += taken;
    to += taken;
    count -= taken;
  }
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
