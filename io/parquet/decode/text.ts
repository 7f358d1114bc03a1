// Stored byte arrays as checked text.
import { isContinuation } from "../../../columns/vectors/text.ts";
import { isWellCoded } from "../../../columns/vectors/text_check.ts";
import { textFromUTF8 } from "../../../columns/vectors/text_utf8.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { decoder } from "../footer.ts";
import { expectSound } from "./cursor.ts";
import type { Stored } from "./values.ts";

/** Begins a surrogate, which our text may have and UTF-8 may not, and some other characters. */
const SURROGATE_LEAD = 0xed;

export function textOf(stored: Stored): TextVector {
  const { bytes } = stored;
  const starts = stored.starts!;
  const same: TextVector = { form: "text", bytes, starts };
  if (isWellCoded(same) && !bytes.includes(SURROGATE_LEAD)) return same;
  // This throws unless the bytes are UTF-8.
  decoder.decode(bytes);
  for (let i = 0; i < stored.count; i++) {
    expectSound(!isContinuation(bytes[starts[i]]), "text in UTF-8", "a part of a character");
  }
  return textFromUTF8({ bytes, starts });
}
