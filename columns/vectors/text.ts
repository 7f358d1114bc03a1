// Between strings and their bytes.
import { listOf, sumOf } from "../../internal/scalars.ts";
import { textFromUnits } from "../../internal/text.ts";
import type { TextVector } from "./vector.ts";

export function textVector(strings: readonly string[]): TextVector {
  const bytes = new Uint8Array(3 * sumOf(strings, (string) => string.length));
  const starts = new Uint32Array(strings.length + 1);
  let end = 0;
  strings.forEach((string, i) => {
    for (let j = 0; j < string.length; j++) {
      const unit = string.charCodeAt(j);
      if (unit >= 0x800) {
        bytes[end++] = 0xe0 | unit >> 12;
        bytes[end++] = 0x80 | unit >> 6 & 0x3f;
      } else if (unit >= 0x80) {
        bytes[end++] = 0xc0 | unit >> 6;
      }
      bytes[end++] = unit < 0x80 ? unit : 0x80 | unit & 0x3f;
    }
    starts[i + 1] = end;
  });
  return { form: "text", bytes: bytes.slice(0, end), starts };
}

export function stringAt({ bytes, starts }: TextVector, i: number): string {
  const units = new Uint16Array(starts[i + 1] - starts[i]);
  let length = 0;
  for (let at = starts[i]; at < starts[i + 1]; length++) {
    const lead = bytes[at++];
    let unit = lead < 0x80 ? lead : (lead & 0x1f) << 6 | bytes[at++] & 0x3f;
    if (lead >= 0xe0) unit = unit << 6 | bytes[at++] & 0x3f;
    units[length] = unit;
  }
  return textFromUnits(units.subarray(0, length));
}

export function stringsOf(vector: TextVector): string[] {
  return listOf(vector.starts.length - 1, (i) => stringAt(vector, i));
}
