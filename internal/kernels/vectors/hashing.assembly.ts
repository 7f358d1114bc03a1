// AssemblyScript: numbering keys of whole words. The twin is hashing.ts.

import { CACHED_KEYS, MIXER, STRETCH } from "./layout";

/** Keeps the fetching of entries from being optimised away. */
export let fetched = 0;

function mix(hash: u32, word: u32): u32 {
  const spread = (hash ^ word) * <u32> MIXER;
  return spread ^ spread >> 15;
}

function hashOf(key: usize, width: usize, seed: u32): u32 {
  if (width == 1) return mix(seed, load<u32>(key)) * <u32> MIXER;
  if (width == 2) return mix(mix(seed, load<u32>(key)), load<u32>(key, 4)) * <u32> MIXER;
  let lanes = i32x4.splat(seed);
  for (const end = key + (width << 2); key < end; key += 16) {
    lanes = i32x4.mul(v128.xor(lanes, v128.load(key)), i32x4.splat(MIXER));
    lanes = v128.xor(lanes, i32x4.shr_u(lanes, 15));
  }
  const low = mix(i32x4.extract_lane(lanes, 0), i32x4.extract_lane(lanes, 1) * 3);
  const high = mix(i32x4.extract_lane(lanes, 2) * 5, i32x4.extract_lane(lanes, 3) * 7);
  return (low + high) * <u32> MIXER;
}

/** For keys with equal hashes. That of one word is reversible. */
function areEqual(a: usize, b: usize, width: usize): bool {
  if (width <= 2) return width == 1 || load<u64>(a) == load<u64>(b);
  let differences = i32x4.splat(0);
  for (let at: usize = 0; at < width << 2; at += 16) {
    differences = v128.or(differences, v128.xor(v128.load(a + at), v128.load(b + at)));
  }
  return !v128.any_true(differences);
}

/** The size of `Key` is that of a key, so that its loops unroll; `u8` stands for any size. */
function numberOf<Key>(
  words: usize,
  length: usize,
  anyWidth: usize,
  seed: u32,
  entries: usize,
  shift: u32,
  keys: usize,
  sizeBefore: u32,
  slots: usize,
  fresh: usize,
): u32 {
  const width = sizeof<Key>() == 1 ? anyWidth : <usize> sizeof<Key>() >> 2;
  const last = <u32> -1 >> shift;
  let size = sizeBefore;
  for (let from: usize = 0; from < length; from += STRETCH) {
    const to = min<usize>(from + STRETCH, length);
    // Each row's hash waits in the place of its slot.
    for (let row = from; row < to; row++) {
      store<u32>(
        slots + (row << 2),
        inline.always(hashOf(words + (row * width << 2), width, seed)),
      );
    }
    if (size > <u32> CACHED_KEYS) {
      let all = 0;
      for (let row = from; row < to; row++) {
        all |= load<i32>(entries + (load<u32>(slots + (row << 2)) >> shift << 3));
      }
      fetched = all;
    }
    for (let row = from; row < to; row++) {
      const hash = load<u32>(slots + (row << 2));
      const key = words + (row * width << 2);
      for (let at = hash >> shift;; at = (at + 1) & last) {
        const entry = entries + (at << 3);
        const slot = load<u32>(entry, 4) - 1;
        if (<i32> slot < 0) {
          for (let w: usize = 0; w < width; w++) {
            store<u32>(keys + (size * width + w << 2), load<u32>(key + (w << 2)));
          }
          store<u32>(slots + (row << 2), size);
          store<u16>(fresh + (size - sizeBefore << 1), <u16> row);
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
  seed: u32,
  entries: usize,
  shift: u32,
  keys: usize,
  size: u32,
  slots: usize,
  fresh: usize,
): u32 {
  if (width == 1) {
    return numberOf<u32>(words, length, 1, seed, entries, shift, keys, size, slots, fresh);
  }
  if (width == 2) {
    return numberOf<u64>(words, length, 2, seed, entries, shift, keys, size, slots, fresh);
  }
  return numberOf<u8>(words, length, width, seed, entries, shift, keys, size, slots, fresh);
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
