import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { OPTIONAL, Table } from "@colonnade/table";
import { fromCSV, toCSV } from "@colonnade/table/csv";
import { everyKind } from "../every_kind.js";
import { range, refused, same } from "../support.js";

const CLEAN =
  'zip,town,price,open,since\n00501,"Zürich,\nOld ""Town""",1.5,true,2024-03-04\n10001,Nice €,-20,false,\n';
const ROWS = [
  {
    zip: "00501",
    town: 'Zürich,\nOld "Town"',
    price: 1.5,
    open: true,
    since: new Date("2024-03-04Z"),
  },
  { zip: "10001", town: "Nice €", price: -20, open: false, since: null },
];

const delimited = (delimiter) => CLEAN.replace(/,(?!\n[O])/g, delimiter);
const utf16 = (text) => Buffer.from(text, "utf16le");
const columnOf = (
  cells,
  opts,
) => [...fromCSV(`v;w\n${cells.map((cell) => `${cell};x`).join("\n")}`, opts).columns.v];

describe("fromCSV reads the same table", () => {
  for (
    const [name, input] of Object.entries({
      "from clean text": CLEAN,
      "from UTF-8": Buffer.from(CLEAN),
      "with a BOM": Buffer.from(`\uFEFF${CLEAN}`),
      "with a BOM in text": `\uFEFF${CLEAN}`,
      "from UTF-16": utf16(`\uFEFF${CLEAN}`),
      "from big-endian UTF-16": utf16(`\uFEFF${CLEAN}`).swap16(),
      "from UTF-16 without a BOM": utf16(CLEAN),
      "from Windows-1252": Buffer.from(CLEAN.replace("€", "\x80"), "latin1"),
      "with CRLF": CLEAN.replaceAll("\n", "\r\n"),
      "with CR": CLEAN.replaceAll("\n", "\r"),
      "with mixed line ends": CLEAN.replace("04\n", "04\r\n"),
      "with semicolons and decimal commas": delimited(";").replace("1.5", "1,5"),
      "with tabs": delimited("\t"),
      "with Excel's hint": `sep=|\n${delimited("|")}`,
      "with empty rows": `\n${CLEAN.replace("10001", "\n,,,,\n \n10001")}\n\n`,
      "with a title": `Prices\n${CLEAN}`,
      "with a padded title": `Prices;;;;\n;;;;\n${delimited(";")}`,
      "with titles and a gap": `Prices, March\nSource: us\n\n${CLEAN}`,
      "with an empty last column": CLEAN.replace(/(since|04|,)\n(?!O)/g, "$1,\n"),
      "without the last newline": CLEAN.trimEnd(),
    })
  ) it(name, () => same([...fromCSV(input)], ROWS));
});

describe("fromCSV", () => {
  it("types a column by all its rows", () => {
    same(columnOf([...range(70_000), "n/a"]).slice(-2), ["69999", "n/a"]);
    same(columnOf([...range(70_000), "0.5"]).slice(-2), [69_999, 0.5]);
  });

  it("rounds no integer", () => {
    same(columnOf(["1", "9007199254740993", ""]), [1n, 9007199254740993n, null]);
    same(columnOf(["18446744073709551615"]), [2n ** 64n - 1n]);
    for (
      const cells of [["18446744073709551616"], ["9007199254740993", "0.5"], [
        "-1",
        "18446744073709551615",
      ]]
    ) same(columnOf(cells), cells);
  });

  it("reads numbers where one reading fits", () => {
    same(columnOf(["1,234", "0,5"]), [1.234, 0.5]);
    same(columnOf(["1.234,5", "2.000"]), [1234.5, 2000]);
    same(columnOf(["1,234.5", "2,000"]), [1234.5, 2000]);
    same(columnOf(["1.234", " 1e3 ", "-0", "NaN", ".5"]), [1.234, 1000, -0, NaN, 0.5]);
    same([...fromCSV("a,b\n1.234,x")], [{ a: 1.234, b: "x" }]);
  });

  it("leaves what is ambiguous as text, until an option settles it", () => {
    for (
      const cells of [
        ["1,234"],
        ["1.234", "980"],
        ["03/04/2024"],
        ["+4930123"],
        ["10.100.200.250"],
        ["1,5", "1.5"],
        ["2023-02-29"],
        ["1e999"],
        ["0x10"],
      ]
    ) same(columnOf(cells), cells);
    same([...fromCSV("a;b\n1.234;0,5")], [{ a: "1.234", b: 0.5 }]);
    same([",", "."].map((decimal) => columnOf(["1,234"], { decimal })), [[1.234], [1234]]);
    same(
      ["dmy", "mdy"].map((dateOrder) =>
        columnOf(["03/04/2024 9:30"], { dateOrder })[0].toISOString()
      ),
      ["2024-04-03T09:30:00.000Z", "2024-03-04T09:30:00.000Z"],
    );
    refused(
      () => columnOf(["1,234"], { schema: { v: { type: "f64" } } }),
      "INVALID_VALUE",
      "opts.decimal",
      "line 2",
    );
    refused(
      () => columnOf(["03/04/2024"], { schema: { v: { type: "date" } } }),
      "INVALID_VALUE",
      "opts.dateOrder",
    );
    const cyrillic = Buffer.from("v\n\xcf\xf0\xe8\xe2\xe5\xf2", "latin1");
    refused(() => fromCSV(cyrillic), "INVALID_INPUT", "opts.encoding", "line 2");
    same([...fromCSV(Buffer.from("v\n\xe4\xf6\xfc\xdf", "latin1"), { encoding: "windows-1252" })], [
      { v: "äöüß" },
    ]);
  });

  it("takes no row for a title, and no title for a header", () => {
    same(fromCSV("name,\nAnn,\nCid,left early\nDan,\n").columns.name.toArray(), [
      "Ann",
      "Cid",
      "Dan",
    ]);
    same([...fromCSV("Sales,,\nregion,2023,2024\nN,1,2")], [{ region: "N", 2023: 1, 2024: 2 }]);
    same([...fromCSV("Sales\nregion,total\nN,1")], [{ region: "N", total: 1 }]);
    same(fromCSV("id,name\n\nx1,Ann,\nx2,Bob,\n").columns.id.toArray(), ["x1", "x2"]);
    refused(() => fromCSV("name\nBob\nDoe,J\nRoe,R\nPoe,E"), "INVALID_INPUT", "line 3");
  });

  it("reads what people and other programs write", () => {
    same([...fromCSV('name, city\nBob, "Paris"')], [{ name: "Bob", city: "Paris" }]);
    same([columnOf(["\u22121\u00a0250,75"]), columnOf(["2024/03/04"])], [[-1250.75], [
      new Date("2024-03-04"),
    ]]);
    same([...fromCSV("price\n1,5", { decimal: "," })], [{ price: 1.5 }]);
    same([...fromCSV("__v,a\n1,2", { schema: { _v: { type: "u8" } } })], [{ _v: 1, a: 2 }]);
    refused(() => fromCSV("a", null), "INVALID_INPUT", "options");
  });

  it("follows given specs", () => {
    const schema = {
      a: { type: "u16" },
      b: { type: "str" },
      c: { type: "bool" },
      d: { type: "u8", default: 3 },
    };
    same([...fromCSV("a,b,c\n007,12,1\n+8,,FALSE", { schema })], [
      { a: 7, b: "12", c: true, d: 3 },
      { a: 8, b: "", c: false, d: 3 },
    ]);
    refused(
      () => fromCSV('a,b\n1,"x\ny"\n300,z', { schema: { a: { type: "u8" } } }),
      "INVALID_VALUE",
      "300",
      "line 4",
    );
    refused(
      () => fromCSV("zip\n1", { schema: { zipp: { type: "str" } } }),
      "UNKNOWN_COLUMN",
      '"zip"',
    );
  });

  it("reports a broken file with its line", () => {
    for (
      const [text, ...parts] of [
        ['a,b\n"1\n1",2\n3\n4,5', "line 4", "2 cells", "found 1"],
        ["a,b\n1,2,3\n4,5,6", "line 2", "found 3"],
        ["a,b\nx,y,z\nu,v,w", "line 2", "opts.skipLines"],
        ["a;b;c\n1;2\n3;4", "line 2", "found 2"],
        ["price\n1,5\n2,5", "line 2", "opts.delimiter"],
        ["name\nDoe, J\nRoe, R", "line 2", "opts.delimiter"],
        ["a,b\n1,2\na,b\n3,4", "line 3", "repeated"],
        ["", "header"],
      ]
    ) refused(() => fromCSV(text), "INVALID_INPUT", ...parts);
    same(
      refused(() => fromCSV('a,b\n1,"2\n3,4'), "INVALID_INPUT", "line 2", "quote").cause.code,
      "MissingQuotes",
    );
    same([...fromCSV("x,y\na,b,c\n1,2,3", { skipLines: 1 })], [{ a: 1, b: 2, c: 3 }]);
    refused(() => fromCSV("a,b\n1,2\n3,4", { maxCells: 3 }), "LIMIT_EXCEEDED");
    for (
      const opts of [
        { delimiter: '"' },
        { decimal: ";" },
        { dateOrder: "ymd" },
        { skipLines: -1 },
        { encoding: "none" },
      ]
    ) {
      refused(() => fromCSV(Buffer.from("a"), opts), "INVALID_INPUT", `opts.${Object.keys(opts)}`);
    }
    refused(() => fromCSV(5), "INVALID_INPUT");
  });
});

describe("toCSV", () => {
  it("keeps text from running as a formula, and leaves numbers alone", () => {
    const table = Table.from(
      ["=1", "+1", "-1", "@a", " =1", "a;=1"].map((text) => ({ "=h": text, n: -1 })),
    );
    same(toCSV(table), `'=h,n\n'=1,-1\n'+1,-1\n'-1,-1\n'@a,-1\n' =1,-1\n"a;=1",-1\n`);
    same([...fromCSV(toCSV(table, { escapeFormulas: false }))], [...table]);
  });

  it("writes the rows and columns of a query", () => {
    const query = Table.from(range(3, (n) => ({ n, m: 1, x: 0 }))).query().select("m", "n").sortBy([
      "n",
      false,
    ]).limit(2);
    same(toCSV(query, { delimiter: "\t" }), "m\tn\n1\t2\n1\t1\n");
    refused(() => toCSV([]), "INVALID_INPUT", "a Table or a Query");
  });

  it("round-trips rows of nulls, large floats and odd text", () => {
    for (
      const rows of [
        [{ a: null }, { a: 1e20 }],
        [{ a: null, b: null }, { a: "x\r\ny\r", b: ' "' }],
        [{ " a": 1, "b,": 2 }],
      ]
    ) {
      same([...fromCSV(toCSV(Table.from(rows)))], rows);
    }
    same(toCSV(new Table({ a: { type: "u8", cardinality: OPTIONAL } })), "a\n");
  });

  it("quotes a string in a json column only if it could be misread", () => {
    const table = Table.from(["Up", 300, "300", "=1"].map((v) => ({ v })));
    same(toCSV(table), 'v\nUp\n300\n"""300"""\n"""=1"""\n');
    same([...fromCSV(toCSV(table), { schema: table.schema })], [...table]);
  });

  it("round-trips every kind, given the schema", () => {
    const table = everyKind(20);
    same([...fromCSV(toCSV(table), { schema: table.schema })], [...table]);
  });
});
