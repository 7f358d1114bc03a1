// Numbers as people and spreadsheets write them.

export type DecimalMark = "." | ",";

/** No leading zero or plus, which mark codes and telephone numbers. */
const grammar = (mark: string, group: string) =>
  new RegExp(
    `^(?:-?(?:(?:0|[1-9]\\d*|[1-9]\\d{0,2}(?:${group}\\d{3})+)(?:${mark}\\d+)?|${mark}\\d+)` +
      "(?:[eE][+-]?\\d+)?)$",
  );

const GRAMMARS = { ".": grammar("\\.", ","), ",": grammar(",", "\\.") };
const GROUP_MARKS = { ".": ",", ",": "." };

const NOT_FINITE = /^(?:NaN|nan|NAN|[-+]?(?:inf|Inf|INF|infinity|Infinity))$/;

/** `1,234` and `1.234` are each a thousand to some, and about one to others. */
const AMBIGUOUS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

/** Without what typesetting adds: a true minus sign, and no-break spaces between thousands. */
function plainly(cell: string): string {
  const text = cell.trim();
  if (!/[\u2212\u00a0\u202f]/.test(text)) return text;
  return text.replace(/^\u2212/, "-").replace(/(?<=\d)[\u00a0\u202f](?=\d{3}\b)/g, "");
}

/** The number, as a bigint if it is an integer that a double would round. Undefined if it is none. */
export function parseNumber(cell: string, mark: DecimalMark): number | bigint | undefined {
  let text = plainly(cell);
  if (NOT_FINITE.test(text)) return Number(text.replace(/inf.*/i, "Infinity"));
  if (!GRAMMARS[mark].test(text)) return undefined;
  if (text.includes(GROUP_MARKS[mark])) text = text.replaceAll(GROUP_MARKS[mark], "");
  if (mark === ",") text = text.replace(",", ".");
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (/[eE]/.test(text)) return Number.isFinite(value) ? value : undefined;
  return text.includes(".") ? undefined : BigInt(text);
}

/** What the cells of a column show of its decimal mark. */
interface Evidence {
  /** The mark, if they would be numbers with it. */
  readonly mark: DecimalMark;
  /** Whether they rule out the other mark. */
  readonly isProof: boolean;
  /** Whether they would be other numbers with the other mark. */
  readonly isAmbiguous: boolean;
}

function evidenceOf(cells: Iterable<string>): Evidence | undefined {
  let proven: DecimalMark | undefined;
  let hasGroups = false;
  const doubtful = new Set<DecimalMark>();
  for (const cell of cells) {
    const text = plainly(cell);
    if (NOT_FINITE.test(text)) continue;
    if (!GRAMMARS["."].test(text) && !GRAMMARS[","].test(text)) return undefined;
    const marks = (text.match(/[.,]/g) ?? []) as DecimalMark[];
    const last = marks.at(-1);
    if (last === undefined) continue;
    if (AMBIGUOUS.test(text)) doubtful.add(last);
    else if (marks[0] !== last) [proven, hasGroups] = [last, true];
    else if (marks.length === 1) proven = last;
    else doubtful.add(".").add(",");
  }
  // Thousands are taken for such only beside a value with both marks: 10.100.200.250 is no number.
  if (proven) {
    const isSound = hasGroups || !doubtful.has(GROUP_MARKS[proven] as DecimalMark);
    return isSound ? { mark: proven, isProof: true, isAmbiguous: false } : undefined;
  }
  const [mark = "."] = doubtful;
  return doubtful.size > 1 ? undefined : { mark, isProof: false, isAmbiguous: doubtful.size > 0 };
}

/** For each column, the decimal mark to read it with, or undefined if it is not surely numbers. */
export function decimalMarksOf(
  columns: readonly Iterable<string>[],
  delimiter: string,
): (DecimalMark | undefined)[] {
  const evidence = columns.map(evidenceOf);
  const isProven = (mark: DecimalMark) =>
    evidence.some((each) => each?.isProof && each.mark === mark);
  const proven = ([".", ","] as const).filter(isProven);
  // Semicolons come from places where a dot groups thousands.
  const usual = proven.length === 0 && delimiter !== ";" ? "." : proven.length === 1 && proven[0];
  return evidence.map((each) =>
    each && (!each.isAmbiguous || each.mark === usual) ? each.mark : undefined
  );
}
