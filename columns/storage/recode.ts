// Renumbering a column's dictionary.
import { type NumberArray, widen } from "../../internal/lanes.ts";
import { pickItems } from "../../internal/pick.ts";
import { Dictionary } from "./dictionary.ts";
import { narrowNumbers } from "../encodings/numbers.ts";
import { withDictionary } from "../schema/field.ts";
import type { Frame } from "./frame.ts";
import { Segment } from "./segment.ts";

/** Picks the entries to keep, in their new order, from the codes that occur and their counts. */
type Choice = (used: number[], counts: Float64Array) => number[] | undefined;

/**
 * A frame of one column, with only the chosen entries in its dictionary: by default, all that some
 * row uses. It is the frame itself if that is no change.
 */
export function recode(frame: Frame, choose: Choice = (used) => used): Frame {
  const [field] = frame.header.fields;
  if (!field.dictionary) return frame;
  const old = field.dictionary;
  const { size } = old;
  const counts = new Float64Array(size);
  for (const block of frame.blocks(0)) {
    const codes = widen(block.data.decode() as NumberArray);
    for (let i = 0; i < codes.length; i++) if (block.starts || !block.isNull(i)) counts[codes[i]]++;
  }
  const kept = choose([...counts.keys()].filter((code) => counts[code]), counts);
  if (!kept || kept.length === size && kept.every((code, i) => code === i)) return frame;

  const dictionary = new Dictionary();
  const newCodes = new Int32Array(size + 1);
  for (const code of kept) newCodes[code] = dictionary.add(old.at(code));
  const header = frame.header.withField(0, withDictionary(field, dictionary));
  return frame.withSegments(header, ({ segments: [{ block }] }) => {
    const codes = pickItems(newCodes, block.data.decode() as NumberArray);
    return [Segment.of(block.with(narrowNumbers(codes, kept.length - 1)))];
  });
}
