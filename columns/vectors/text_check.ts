// Whether untrusted bytes are a text vector.
import { isContinuation, viewOf } from "./text.ts";
import type { TextVector } from "./vector.ts";

/** The bytes that the code unit at `at` takes, or 0 if it is malformed or longer than need be. */
function sizeOfUnit(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xef || !isContinuation(bytes[at + 1])) return 0;
  if (lead < 0xe0) return 2;
  return isContinuation(bytes[at + 2]) && (lead > 0xe0 || bytes[at + 1] >= 0xa0) ? 3 : 0;
}

/** Whether each string is coded as `textVector` would code it. `starts` must ascend. */
export function isWellCoded({ bytes, starts }: TextVector): boolean {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const areASCII = at + 4 <= bytes.length && (view.getInt32(at, true) & 0x80808080) === 0;
    const size = areASCII ? 4 : sizeOfUnit(bytes, at);
    if (size === 0) return false;
    at += size;
  }
  for (let i = 0; i < starts.length; i++) if (isContinuation(bytes[starts[i]])) return false;
  return true;
}
