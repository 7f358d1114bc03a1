import type { Encoding } from "../../../columns/encodings/encoding.ts";
import { Text, textEncoding } from "../../../columns/encodings/text.ts";
import type { TextVector } from "../../../columns/vectors/vector.ts";
import { withAllRows } from "../../../internal/mask.ts";
import type { Test } from "../../../internal/spans.ts";
import type { TextSearch } from "../../../internal/text.ts";
import { textTest } from "../../terms/text.ts";
import type { Evaluate, Input, Method, Methods } from "../function.ts";
import { writeFlags } from "./flags.ts";
import { concatRows, countUnits, flipCase, isASCII, sliceASCII, trimASCII } from "./text_bytes.ts";

const stringsIn = (text: Encoding) => text.decode() as readonly string[];
const bytesIn = (input: Input) => input.text().vector() as TextVector;

/** `ofASCII` does to the bytes of a whole block what `ofString` does to each of its strings. */
function rewriting(
  ofString: (string: string) => string,
  ofASCII: (text: TextVector) => TextVector,
): Evaluate {
  return ([subject]) => {
    const text = subject.text();
    if (text instanceof Text && isASCII(text.vector())) return new Text(ofASCII(text.vector()));
    return textEncoding(stringsIn(text).map(ofString));
  };
}

const rewriter = (...forms: Parameters<typeof rewriting>): Method => ({
  gives: "text",
  prepare: () => rewriting(...forms),
});

function finder(kind: TextSearch["kind"], method: "includes" | "startsWith" | "endsWith"): Method {
  return {
    takes: ["text"],
    gives: "boolean",
    prepare() {
      let test: Test | undefined;
      return ([subject, part], out) => {
        if (typeof part.constant === "string") {
          test ??= textTest({ kind, text: part.constant, ignoreCase: false });
          return withAllRows(out.length, (mask) => {
            subject.text().keep(test!, mask);
            writeFlags(mask, out);
          });
        }
        const parts = stringsIn(part.text());
        stringsIn(subject.text()).forEach((string, i) => out[i] = +string[method](parts[i]));
      };
    },
  };
}

export const TEXT_METHODS: Methods = {
  lower: rewriter((string) => string.toLowerCase(), (text) => flipCase(text, "A")),
  upper: rewriter((string) => string.toUpperCase(), (text) => flipCase(text, "a")),
  trim: rewriter((string) => string.trim(), trimASCII),
  length: { gives: "number", prepare: () => ([subject], out) => countUnits(bytesIn(subject), out) },
  slice: {
    settings: 2,
    gives: "text",
    prepare({ settings, expect }) {
      for (const position of settings) {
        const isPosition = Number.isInteger(position) || position === Infinity;
        expect(isPosition || position === undefined, "a whole number", position);
      }
      const [start = 0, end = Infinity] = settings as (number | undefined)[];
      return rewriting(
        (string) => string.slice(start, end),
        (text) => sliceASCII(text, start, end),
      );
    },
  },
  concat: {
    takes: ["text"],
    isVariadic: true,
    gives: "text",
    prepare: () => (inputs) => new Text(concatRows(inputs.map(bytesIn))),
  },
  contains: finder("contains", "includes"),
  startsWith: finder("startsWith", "startsWith"),
  endsWith: finder("endsWith", "endsWith"),
};
