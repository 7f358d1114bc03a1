import { describe, it } from "node:test";
import { inspect } from "node:util";
import { Table } from "@colonnade/table";
import { range, same } from "../support.js";

const show = (value) => (globalThis.Deno ?? globalThis.Bun ?? { inspect }).inspect(value);

describe("previews", () => {
  const table = Table.from([{ name: "Ada", age: 36, tags: ["x"] }, {
    name: "Bo",
    age: null,
    tags: [],
  }]);

  it("are aligned, with types and the row count", () => {
    const expected = [
      "Table with 2 rows",
      "name    age  tags",
      "str    f64?  str[]?",
      '"Ada"    36  ["x"]',
      '"Bo"   null  []',
    ].join("\n");
    same([show(table), inspect(table)], [expected, expected]);
    same(
      show(table.query().select("age").where("name", "Ada")),
      "Query with 1 row\n age\nf64?\n  36",
    );
  });

  it("stay short, and keep control characters from the terminal", () => {
    const lines = show(Table.from(range(1500, () => ({ "\x1b[2J": "long ".repeat(99) })))).split(
      "\n",
    );
    same([lines.length, lines[1], lines[3].length, lines.at(-1)], [
      14,
      "\\u{1b}[2J",
      32,
      "… 1,490 more rows",
    ]);
  });

  it("escape every value in a notebook", () => {
    const html = Table.from([{ "<b>": "<img src=x onerror='a'>&" }])
      [Symbol.for("Jupyter.display")]()["text/html"];
    same(html.match(/<\w+/g), [
      "<table",
      "<caption",
      "<thead",
      "<tr",
      "<th",
      "<tr",
      "<th",
      "<tbody",
      "<tr",
      "<td",
    ]);
    same(html.includes("&#60;img src=x onerror=&#39;a&#39;&#62;&#38;"), true);
  });
});
