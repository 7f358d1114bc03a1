import { generate } from "../../internal/generate.ts";
import { laneOf, type NumberArray } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { type Scratch, withScratch } from "../../internal/scratch.ts";
import { Offsets } from "../encodings/offsets.ts";
import type { Values } from "../encodings/values.ts";
import type { Field } from "../schema/field.ts";
import type { Block } from "../storage/block.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import type { NumberVector } from "../vectors/vector.ts";
import { writeNumbers } from "../vectors/widen.ts";

type Callback = (value: unknown) => unknown;

/** Narrows the mask, and returns how many rows stay. */
type Loop = (
  mask: Mask,
  values: Values,
  dictionary: Dictionary | undefined,
  passes: Callback,
) => number;

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 4096;

/** `Mask.keep`, with the value read in place. */
const LOOP = `({ words, length }, values, dictionary, passes) => {
  let count = 0;
  for (let w = 0; w << 5 < length; w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const stored = values[(w << 5) + 31 - Math.clz32(bit)];
      if (passes(dictionary ? dictionary.at(stored) : stored)) {
        kept |= bit;
        count++;
      }
    }
    words[w] = kept;
  }
  return count;
}`;

/**
 * An engine inlines a callback only where it has seen no other, so each gets a copy of the loop
 * for each lane. The callback's text is the key to that copy, and never part of it.
 */
function loopFor(callback: Callback, values: Values): Loop | undefined {
  const text = Function.prototype.toString.call(callback);
  return generate<Loop>(LOOP, `accept ${laneOf(values)} ${text}`);
}

/** Small integers come as such, since users' arithmetic is slower on doubles. */
function widened({ data, bounds }: Block, scratch: Scratch): Values {
  const isSmall = bounds!.every((bound) => bound === ((bound as number) | 0));
  const values = scratch.take<NumberArray>(isSmall ? Int32Array : Float64Array, data.length);
  writeNumbers(data.vector() as NumberVector, values);
  return values;
}

/** Keeps the rows whose value `callback` accepts, asking about each selected row in order. */
export function keepAccepted(field: Field, block: Block, callback: Callback, mask: Mask): void {
  const suitsLoop = field.isPlain && !block.nulls && mask.count >= MANY_ROWS;
  const keepOneByOne = () => mask.keep((row) => callback(field.read(block.get(row))));
  if (!suitsLoop) return keepOneByOne();
  withScratch((scratch) => {
    const values = block.data instanceof Offsets ? widened(block, scratch) : block.data.decode();
    const loop = loopFor(callback, values);
    if (loop) mask.count = loop(mask, values, field.dictionary, callback);
    else keepOneByOne();
  });
}
