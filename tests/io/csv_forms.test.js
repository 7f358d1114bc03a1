import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { Table } from "@colonnade/table";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { refused, same } from "../support.js";

/** The rows, and then the text of any warnings. */
function read(text, opts) {
  const warnings = [];
  const table = fromCSV(text, { onWarning: ({ message }) => warnings.push(message), ...opts });
  return [...table, ...warnings];
}
const valuesOf = (cells, opts) => read(`x\n${cells.join("\n")}`, opts).map((row) => row.x);

describe("fromCSV's cells", () => {
  it("takes words for null only among values that are not text", () => {
    for (const word of ["NA", "N/A", "#N/A", "NULL", "None", "\\N"]) {
      same(valuesOf([9, word, 10]), [9, null, 10]);
      same(valuesOf(["true", word]), [true, null]);
      same(valuesOf([word, "2024-01-02"]), [null, new Date("2024-01-02")]);
      same(valuesOf(["US", word]), ["US", word]);
    }
    same(valuesOf([1, "nan", "inf", "-Inf"]), [1, NaN, Infinity, -Infinity]);
    same(valuesOf(["US", "-", "NA"], { nullValues: ["-"] }), ["US", null, "NA"]);
    same(valuesOf([1, -99], { nullValues: ["-99"] }), [1, null]);
    same(valuesOf([1, "NA"], { schema: { x: { type: "str" } } }), ["1", "NA"]);
  });

  it("reads dates whose order the column settles, and warns of the others", () => {
    for (const cell of ["2018-1-15", "Jan 15 2018", "1/15/2018", "1/15/18", "15-01-2018"]) {
      same(valuesOf([cell]), [new Date("2018-01-15")]);
    }
    same(valuesOf(["1/2/2018", "1/15/2018 3:04 PM"]), [
      new Date("2018-01-02"),
      new Date("2018-01-15T15:04Z"),
    ]);
    const [row, warning] = read("x\n1/2/2018");
    same([row, warning.includes("dateOrder")], [{ x: "1/2/2018" }, true]);
    const schema = { x: { type: "date" } };
    refused(() => read("x\n1/15/2018\nsoon", { schema }), "INVALID_VALUE", "soon", "line 3");
    same(read("x\n14-01-01")[1].includes("dateOrder"), true);
  });

  it("keeps null, the empty string and formulas apart in a round trip", () => {
    for (
      const rows of [
        [{ a: "" }, { a: null }, { a: "=1" }, { a: null }],
        [{ a: "", b: null }, { a: null, b: null }, { a: null, b: "" }, {
          a: "'x",
          b: "\ud83d\ude00",
        }],
      ]
    ) {
      const table = Table.from(rows);
      same(read(toCSV(table), { schema: table.schema, unescapeFormulas: true }), rows);
    }
    same(valuesOf([1, "", 3]), [1, null, 3]);
    same(valuesOf(["a\ud800"]), ["a\ud800"]);
  });

  it("names likely encodings", () => {
    for (
      const [word, reading] of [
        ["Caf\x8e", '"macintosh" (Café)'],
        ["Wroc\xb3aw", '"windows-1250" (Wrocław)'],
        ["\xcc\xee\xf1\xea\xe2\xe0", '"windows-1251" (Москва)'],
      ]
    ) {
      const bytes = Buffer.from(`x\n${word}`, "latin1");
      const [, label] = reading.split('"');
      const { message } = refused(() => fromCSV(bytes), "INVALID_INPUT", "line 2", "opts.encoding");
      same(message.includes(reading) || message.includes(`"${label}", `), true);
    }
  });
});

describe("fromCSV's header and rows", () => {
  it("renames blank and repeated names", () => {
    const [row, warning] = read("a,b,a\n1,2,3");
    same([row, warning.includes("repeated")], [{ a: 1, b: 2, a_1: 3 }, true]);
    same(read("a,,\n1,2,3"), [{ a: 1, column2: 2, column3: 3 }]);
    same(read(",a,\n1,2,"), [{ "": 1, a: 2 }]);
  });

  it("reads a file without a header, or warns of it", () => {
    const text = "1.5,2.5\n3.5,4.5";
    same(read(text, { header: false })[0], { column1: 1.5, column2: 2.5 });
    same(read(text, { header: ["a", "b"] }), [{ a: 1.5, b: 2.5 }, { a: 3.5, b: 4.5 }]);
    same(read(text)[1].includes("opts.header"), true);
    refused(() => read(text, { header: ["a"], delimiter: "," }), "INVALID_INPUT", "opts.header");
  });

  for (
    const [name, text, rows, opts] of [
      ["quotes after spaces", '"a", "b"\n"c", "d, e"', [{ a: "c", b: "d, e" }]],
      ["remarks on top", "# by us, today\n# v2\n#\n#\na,b\n1,2", [{ a: 1, b: 2 }]],
      ["a header with #", "#hex,n\n#fff,1\nred,2", [{ "#hex": "#fff", n: 1 }, {
        "#hex": "red",
        n: 2,
      }]],
      ["comments anywhere", 'a,b\n// "x\n1,2\n//', [{ a: 1, b: 2 }], { comment: "//" }],
      ["R's row names", '"a","b"\n"r",1,2', [{ "": "r", a: 1, b: 2 }]],
      ["unquoted row names", "a\tb\nr\t1\t2", [{ "": "r", a: 1, b: 2 }]],
      ["a comma after each row", "a,b\n1,2,", [{ a: 1, b: 2 }]],
      ["a comma after the header", "a,b,\n1,2", [{ a: 1, b: 2 }]],
      ["short rows", "a,b\n1,2\n3", [{ a: 1, b: 2 }, { a: 3, b: null }], { ragged: "pad" }],
      ["some columns and rows", "a,b\n1,2\nbroken", [{ b: 2 }], { columns: ["b"], limit: 1 }],
    ]
  ) it(`reads ${name}`, () => same(read(text, opts), rows));

  it("refuses options that it does not know or cannot use", () => {
    refused(() => fromCSV("a", { headers: false }), "INVALID_INPUT", '"header"');
    for (const opts of [{ header: [] }, { nullValues: "NA" }, { comment: "" }, { ragged: true }]) {
      refused(() => fromCSV("a", opts), "INVALID_INPUT", `opts.${Object.keys(opts)}`);
    }
  });
});
