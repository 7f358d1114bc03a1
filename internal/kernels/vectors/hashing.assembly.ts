// AssemblyScript: numbering keys of whole words. The twin is hashing.ts.

import { FEW_KEYS, MIXER, PICKED, STRETCH } from "./layout";

export function spread(from: usize, length: usize, size: usize, into: usize, width: usize): void {
  for (const end = from + (length * size << 2); from < end; from += size << 2, into += width << 2) {
    if (size == 1) store<u32>(into, load<u32>(from));
    else store<u64>(into, load<u64>(from));
  }
}

function mix(hashes: v128, words: v128): v128 {
  const product = i32x4.mul(v128.xor(hashes, words), i32x4.splat(MIXER));
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** Takes in two words for each of four rows. */
function mixPairs(hashes: v128, a: v128, b: v128): v128 {
  return mix(mix(hashes, i32x4.shuffle(a, b, 0, 2, 4, 6)), i32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** Four rows at a time, one in each lane. */
export function hashWords(words: usize, length: usize, width: usize, seed: u32, into: usize): void {
  const keyBytes = width << 2;
  for (const end = into + (length << 2); into < end; into += 16, words += keyBytes << 2) {
    let hashes = i32x4.splat(seed);
    if (width == 1) hashes = mix(hashes, v128.load(words));
    else if (width == 2) hashes = mixPairs(hashes, v128.load(words), v128.load(words, 16));
    else {
      for (let at = words; at < words + keyBytes; at += 16) {
        const a = v128.load(at);
        const b = v128.load(at + keyBytes);
        const c = v128.load(at + 2 * keyBytes);
        const d = v128.load(at + 3 * keyBytes);
        hashes = mixPairs(hashes, i64x2.shuffle(a, b, 0, 2), i64x2.shuffle(c, d, 0, 2));
        hashes = mixPairs(hashes, i64x2.shuffle(a, b, 1, 3), i64x2.shuffle(c, d, 1, 3));
      }
    }
    v128.store(into, i32x4.mul(hashes, i32x4.splat(MIXER)));
  }
}

/** For keys with equal hashes. That of one word is reversible. */
function areEqual(a: usize, b: usize, width: usize): bool {
  if (width <= 2) return width == 1 || load<u64>(a) == load<u64>(b);
  let differences = v128.xor(v128.load(a), v128.load(b));
  for (let at: usize = 16; at < width << 2; at += 16) {
    differences = v128.or(differences, v128.xor(v128.load(a + at), v128.load(b + at)));
  }
  return !v128.any_true(differences);
}

/** One more than a slot with this hash among four entries, or 0. */
function guessAmong(entries: usize, hash: u32): u32 {
  const a = v128.load(entries);
  const b = v128.load(entries, 16);
  const isSame = i32x4.eq(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.splat(hash));
  const four = v128.and(isSame, i32x4.shuffle(a, b, 1, 3, 5, 7));
  const two = i32x4.max_u(four, i32x4.shuffle(four, four, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.max_u(two, i32x4.shuffle(two, two, 1, 0, 3, 2)), 0);
}

/** A key is one `Part`, so that its loops unroll, or any number of `v128`. */
function numberOf<Part>(
  words: usize,
  length: usize,
  anyWidth: usize,
  entries: usize,
  shift: u32,
  keys: usize,
  size: u32,
  slots: usize,
  fresh: usize,
): u32 {
  const width = sizeof<Part>() == 16 ? anyWidth : <usize> sizeof<Part>() >> 2;
  const last = <u32> -1 >> shift;
  for (let from: usize = 0; from < length; from += STRETCH) {
    const to = min<usize>(from + STRETCH, length);
    // With no branch, the loads overlap. A key that others have pushed aside is found too.
    const guesses = size > <u32> FEW_KEYS;
    if (guesses) {
      for (let row = from; row < to; row++) {
        const hash = load<u32>(slots + (row << 2));
        const near = entries + (min(hash >> shift, last - 3) << 3);
        store<u32>(row << 2, inline.always(guessAmong(near, hash)), PICKED);
      }
    }
    for (let row = from; row < to; row++) {
      const key = words + (row * width << 2);
      const guess = guesses ? load<i32>(row << 2, PICKED) - 1 : -1;
      if (guess >= 0 && areEqual(keys + (guess * width << 2), key, width)) {
        store<u32>(slots + (row << 2), guess);
        continue;
      }
      const hash = load<u32>(slots + (row << 2));
      for (let at = hash >> shift;; at = (at + 1) & last) {
        const entry = entries + (at << 3);
        const slot = load<u32>(entry, 4) - 1;
        if (<i32> slot < 0) {
          for (let w: usize = 0; w < width << 2; w += sizeof<Part>()) {
            store<Part>(keys + (size * width << 2) + w, load<Part>(key + w));
          }
          store<u32>(slots + (row << 2), size);
          store<u16>(fresh, <u16> row);
          fresh += 2;
          store<u32>(entry, hash);
          store<u32>(entry, ++size, 4);
          break;
        }
        if (load<u32>(entry) == hash && areEqual(keys + (slot * width << 2), key, width)) {
          store<u32>(slots + (row << 2), slot);
          break;
        }
      }
    }
  }
  return size;
}

export function numberWords(
  words: usize,
  length: usize,
  width: usize,
  entries: usize,
  shift: u32,
  keys: usize,
  size: u32,
  slots: usize,
  fresh: usize,
): u32 {
  if (width == 1) return numberOf<u32>(words, length, 1, entries, shift, keys, size, slots, fresh);
  if (width == 2) return numberOf<u64>(words, length, 2, entries, shift, keys, size, slots, fresh);
  return numberOf<v128>(words, length, width, entries, shift, keys, size, slots, fresh);
}

export function pad(
  bytes: usize,
  starts: usize,
  ends: usize,
  length: usize,
  width: usize,
  into: usize,
): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const keyBytes = width << 2;
  for (let row: usize = 0; row < length; row++, into += keyBytes) {
    const start = load<u32>(starts + (row << 2));
    const size = load<u32>(ends + (row << 2)) - start;
    // What runs over is overwritten by the next row.
    for (let at: usize = 0; at < keyBytes; at += 16) {
      const isText = i8x16.lt_s(places, i8x16.splat(<i8> (size - at)));
      v128.store(into + at, v128.and(v128.load(bytes + start + at), isText));
    }
    store<u8>(into + keyBytes - 1, size + 1);
  }
}
