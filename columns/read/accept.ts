import { generate } from "../../internal/generate.ts";
import { laneOf } from "../../internal/lanes.ts";
import type { Mask } from "../../internal/mask.ts";
import { Offsets } from "../encodings/offsets.ts";
import type { Values } from "../encodings/values.ts";
import type { Field } from "../schema/field.ts";
import type { Block } from "../storage/block.ts";
import type { Dictionary } from "../storage/dictionary.ts";
import type { NumberVector } from "../vectors/vector.ts";

type Callback = (value: unknown) => unknown;

/** Narrows the mask, and returns how many rows stay. */
type Loop = (
  mask: Mask,
  values: Values,
  scaled: NumberVector | undefined,
  dictionary: Dictionary | undefined,
  passes: Callback,
) => number;

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 4096;

/** `Mask.keep`, with the value read in place. */
const LOOP = `({ words, length }, values, scaled, dictionary, passes) => {
  const base = scaled ? scaled.base : 0;
  const step = scaled ? scaled.step : 1;
  let count = 0;
  for (let w = 0; w << 5 < length; w++) {
    let kept = 0;
    for (let rest = words[w]; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const item = values[(w << 5) + 31 - Math.clz32(bit)];
      const stored = scaled ? base + step * item : item;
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

/** Keeps the rows whose value `callback` accepts, asking about each selected row in order. */
export function keepAccepted(field: Field, block: Block, callback: Callback, mask: Mask): void {
  const suitsLoop = field.isPlain && !block.nulls && mask.count >= MANY_ROWS;
  const { data } = block;
  const scaled = data instanceof Offsets ? data.vector() : undefined;
  const values = suitsLoop ? scaled?.items ?? data.decode() : undefined;
  const loop = values && loopFor(callback, values);
  if (loop) mask.count = loop(mask, values, scaled, field.dictionary, callback);
  else mask.keep((row) => callback(field.read(block.get(row))));
}
