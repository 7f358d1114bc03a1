import type { Bitfield } from "../internal/bitfield.ts";
import { generate } from "../internal/generate.ts";
import type { Mask } from "../internal/mask.ts";
import type { Block } from "./block.ts";
import type { Values } from "./encodings/values.ts";
import type { Field } from "./field.ts";

type Callback = (value: unknown) => unknown;

/** Narrows the first `length` bits of `words`, and returns how many stay. */
type Loop = (
  words: Bitfield,
  length: number,
  values: Values,
  entries: Values | undefined,
  callback: Callback,
) => number;

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 4096;

/** `Mask.keep`, with the value read in place. */
const LOOP = `(words, length, values, entries, callback) => {
  let count = 0;
  for (let w = 0; w << 5 < length; w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const stored = values[(w << 5) + 31 - Math.clz32(bit)];
      if (callback(entries === undefined ? stored : entries[stored])) {
        kept |= bit;
        count++;
      }
    }
    words[w] = kept;
  }
  return count;
}`;

let loops = 0;

/**
 * An engine inlines a callback only where it has seen no other, so each gets a copy of the loop.
 * The callback's text is the key to that copy, and never part of it.
 */
function loopFor(callback: Callback): Loop | undefined {
  return generate(`/* ${loops++} */ ${LOOP}`, `loop ${Function.prototype.toString.call(callback)}`);
}

/** Keeps the rows whose value `callback` accepts, asking about each selected row in order. */
export function keepAccepted(field: Field, block: Block, callback: Callback, mask: Mask): void {
  const loop = field.isPlain && !block.nulls && mask.count >= MANY_ROWS && loopFor(callback);
  if (!loop) return mask.keep((row) => callback(field.read(block.get(row))));
  mask.count = loop(
    mask.words,
    mask.length,
    block.data.decode(),
    field.dictionary?.values,
    callback,
  );
}
