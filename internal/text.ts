const CHUNK = 8192;

/** The string with these UTF-16 code units; lone surrogates are kept. */
export function textFromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let i = 0; i < units.length; i += CHUNK) {
    text += String.fromCharCode.apply(null, units.subarray(i, i + CHUNK) as unknown as number[]);
  }
  return text;
}

/** The inverse of {@linkcode textFromUnits}: bytes, unless some character needs two. */
export function unitsFromText(text: string): Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> {
  const units = new (isWide(text) ? Uint16Array : Uint8Array)(text.length);
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i);
  return units;
}

export function cutShort(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** Whether some character needs two bytes. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/** The candidate that takes the fewest edits to reach from `name`, ignoring case. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const distances = candidates.map((candidate) => editDistance(plain(name), plain(candidate)));
  return candidates[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity))];
}

const plain = (text: string) => [...text.slice(0, 64).toLowerCase()];

function editDistance(a: string[], b: string[]): number {
  let above = [...b.keys(), b.length];
  for (const letter of a) {
    let left = Infinity;
    above = above.map((edits, j) =>
      left = Math.min(
        left + 1,
        edits + 1,
        j ? above[j - 1] + Number(letter !== b[j - 1]) : Infinity,
      )
    );
  }
  return above[b.length];
}
