import { generate } from "../../internal/generate.ts";
import type { Mask } from "../../internal/mask.ts";
import type { Block } from "../storage/block.ts";
import type { Values } from "../encodings/values.ts";
import type { Field } from "../schema/field.ts";

type Callback = (value: unknown) => unknown;

/** Narrows the mask, and returns how many rows stay. */
type Loop = (mask: Mask, values: Values, entries: Values | undefined, passes: Callback) => number;

/** Below this many rows, generating code costs more than it saves. */
const MANY_ROWS = 4096;

/** `Mask.keep`, with the value read in place. No minifier looks into this text. */
const LOOP = "({words,length},values,entries,passes)=>{let count=0;" +
  "for(let i=0;i<<5<length;i++){let kept=0;" +
  "for(let rest=words[i];rest;rest&=rest-1){" +
  "const value=values[(i<<5)+31-Math.clz32(rest&-rest)];" +
  "passes(entries?entries[value]:value)&&(kept|=rest&-rest,count++)}" +
  "words[i]=kept}return count}";

let loops = 0;

/** Keeps the rows whose value `callback` accepts, asking about each selected row in order. */
export function keepAccepted(field: Field, block: Block, callback: Callback, mask: Mask): void {
  // An engine inlines a callback only where it has seen no other, so each gets a copy of the loop.
  // The callback's text is the key to that copy, and never part of it.
  const loop = field.isPlain && !block.nulls && mask.count >= MANY_ROWS &&
    generate<Loop>(`${LOOP}//${loops++}`, `//${Function.prototype.toString.call(callback)}`);
  if (loop) mask.count = loop(mask, block.data.decode(), field.dictionary?.values, callback);
  else mask.keep((row) => callback(field.read(block.get(row))));
}
