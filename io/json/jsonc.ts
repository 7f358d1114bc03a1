// JSON as people edit it: with comments and trailing commas, and with lines to point to.
import { createScanner, type JSONPath, printParseErrorCode, visit } from "jsonc-parser";
import { show } from "../../internal/errors.ts";

/** The keys and positions that lead to a value. */
export type Path = readonly (string | number)[];

const LENIENT = { allowTrailingComma: true };
const SHOWN_CHARACTERS = 20;

/** The first character that is no space and in no comment; empty if there is none. */
export function firstToken(text: string): string {
  const scanner = createScanner(text, true);
  scanner.scan();
  return text.charAt(scanner.getTokenOffset());
}

/** The text without comments and trailing commas. What is wrong in other ways stays wrong. */
export function strictJSON(text: string): string {
  if (!/\/[/*]|,\s*[\]}]/.test(text)) return text;
  const scanner = createScanner(text, false);
  const tokens: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    if (scanner.getTokenError()) return text;
    const token = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    if (/^(\/[/*]|[ \t\r\n])/.test(token)) continue;
    const closesAfterComma = (token === "]" || token === "}") && tokens.at(-1) === ",";
    if (closesAfterComma && !"[{,:".includes(tokens.at(-2) ?? ",")) tokens.pop();
    tokens.push(token);
  }
  return tokens.join(" ");
}

/** The library recurses, so text can be too deep for it. Then the visit just ends. */
function visitShallow(text: string, visitor: Parameters<typeof visit>[1]): void {
  try {
    visit(text, visitor, LENIENT);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

/** The first mistake in the syntax, with its line. */
export function syntaxProblem(text: string): string {
  let problem: string | undefined;
  visitShallow(text, {
    onError(code, offset, _length, line) {
      if (problem) return;
      const words = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
      const [rest] = text.slice(offset, offset + SHOWN_CHARACTERS).split(/[\r\n]/);
      problem = `${words} at ${rest ? show(rest) : "the end"} (line ${line + 1})`;
    },
  });
  return problem ?? "it is nested too deeply";
}

/** The line of the value at `path`, or else of the nearest that holds it, short of the whole. */
export function lineOf(text: string, path: Path): number | undefined {
  let depth = 0;
  let found: number | undefined;
  const offer = (line: number, at: JSONPath) => {
    if (at.length < Math.max(depth, 1) || at.some((step, i) => step !== path[i])) return;
    depth = at.length;
    found = line + 1;
  };
  visitShallow(text, {
    onObjectBegin: (_offset, _length, line, _column, at) => offer(line, at()),
    onArrayBegin: (_offset, _length, line, _column, at) => offer(line, at()),
    onLiteralValue: (_value, _offset, _length, line, _column, at) => offer(line, at()),
  });
  return found;
}
