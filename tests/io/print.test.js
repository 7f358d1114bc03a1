import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import Papa from "papaparse";
import { FLAG_DICT, OPTIONAL, Table } from "@colonnade/table";
import { streamCSV, toCSV } from "@colonnade/table/csv";
import { writeTable } from "@colonnade/table/file";
import { inTemporaryFolder, refused, rejected, same, seeded } from "../support.js";

const optional = (type, flags = 0) => ({ type, flags, cardinality: OPTIONAL });
const textOf = (stream) => new Response(stream).text();
const ndjsonOf = (table) =>
  inTemporaryFolder(async (pathOf) => {
    await writeTable(pathOf("a.ndjson"), table);
    return readFileSync(pathOf("a.ndjson"), "utf8");
  });

const LETTERS = [...'aaabb1.:-=@ \t\r\n",;|\\\0\x1fé\u00a0\u3000\ufeff，한😀→'];

function randomTable(seed, length) {
  const below = seeded(seed);
  const text = (most) =>
    Array.from({ length: below(most) }, () => LETTERS[below(LETTERS.length)]).join("");
  const makers = {
    text: () => text(7),
    coded: () => text(2),
    decimal: () => (below(10 ** below(16)) - below(1000)) / 10 ** below(13),
    float: () => (below(2 ** 32) / (2 ** 32 - 5) - 0.5) * 10 ** (below(24) - 9),
    date: () => new Date(below(10 ** (below(5) + 11)) * (below(2) || -1)),
    small: () => BigInt(below(2000) - 1000),
    big: () => BigInt(below(2 ** 31)) << 32n,
    flag: () => below(2) === 0,
  };
  const table = new Table({
    text: optional("str"),
    coded: optional("str", FLAG_DICT),
    decimal: optional("f64"),
    float: optional("f64"),
    date: optional("date"),
    small: optional("i64"),
    big: optional("i64"),
    flag: optional("bool"),
  });
  const cell = ([name, make]) => [name, below(9) === 0 ? null : make()];
  table.addRows(Array.from({ length }, () => Object.fromEntries(Object.entries(makers).map(cell))));
  return table;
}

const spelled = (value) => value instanceof Date ? value.toISOString() : `${value ?? ""}`;

describe("written text", () => {
  it("is what Papa Parse reads, with any delimiter", async () => {
    for (const [seed, delimiter] of [",", "\t", " ", ".", "→", "é|"].entries()) {
      const table = randomTable(seed + 1, 1500);
      const opts = { delimiter, escapeFormulas: false };
      const text = toCSV(table, opts);
      const { data, errors } = Papa.parse(text.slice(0, -1), { delimiter, newline: "\n" });
      same([errors, data.slice(1)], [[], Array.from(table, (r) => Object.values(r).map(spelled))]);
      same(await textOf(streamCSV(table, opts)), text);
    }
  });

  it("is the same with and without a dictionary", () => {
    const rows = randomTable(7, 4000).query().select("text").toArray();
    const [plain, coded] = [0, FLAG_DICT].map((flags) => {
      const table = new Table({ text: optional("str", flags) });
      table.addRows(rows);
      return toCSV(table);
    });
    same(plain, coded);
  });

  it("is what JSON.stringify writes, over several slabs and pieces", async () => {
    const table = randomTable(8, 20_000);
    const withBigints = (_, value) => typeof value === "bigint" ? `${value}` : value;
    const lines = (await ndjsonOf(table)).split("\n");
    same(lines, [...Array.from(table, (row) => JSON.stringify(row, withBigints)), ""]);
    same(JSON.parse(lines[19_999]).float, table.getRow(19_999).float);
    same(await textOf(streamCSV(table)), toCSV(table));
  });

  it("spells the numbers that JSON lacks, and large floats with an exponent", async () => {
    const table = Table.from([NaN, -0, -Infinity, 1e18, 1e-7].map((x) => ({ x })));
    same(toCSV(table), "x\nNaN\n-0\n-Infinity\n1e+18\n1e-7\n");
    same(
      await ndjsonOf(table),
      ['"NaN"', '"-0"', '"-Infinity"', "1e+18", "1e-7"].map((x) => `{"x":${x}}\n`).join(""),
    );
  });

  it("tells the empty string from null", () => {
    same(toCSV(Table.from([{ a: "" }, { a: null }, { a: "x" }])), 'a\n""\n\nx\n');
    same(toCSV(Table.from([{ a: "", b: 1 }, { a: null, b: null }])), 'a,b\n"",1\n,""\n');
  });

  it("marks a row of nulls with no extra cell", () => {
    const table = Table.from([{ a: "x", b: "y" }, { a: null, b: null }]);
    same(toCSV(table), 'a,b\nx,y\n"" ,\n');
    same(toCSV(table, { delimiter: " " }), 'a b\nx y\n"" \n');
  });

  it("keeps a lone surrogate where it can, and names its row where it cannot", async () => {
    const table = Table.from([{ a: "x" }, { a: "\ud800" }]);
    same(toCSV(table), "a\nx\n\ud800\n");
    same(await ndjsonOf(table), '{"a":"x"}\n{"a":"\\ud800"}\n');
    await rejected(streamCSV(table).getReader().read(), "INVALID_VALUE", "lone surrogate", "row 1");
  });
});

describe("streamCSV", () => {
  it("gives the rows as they were at the call", async () => {
    const table = new Table({ a: optional("str", FLAG_DICT) });
    table.addRows([{ a: "x" }]);
    const stream = streamCSV(table);
    table.clear();
    table.addRows([{ a: "y" }]);
    same(await textOf(stream), "a\nx\n");
  });

  it("checks its arguments at the call", () => {
    refused(() => streamCSV([]), "INVALID_INPUT", "a Table or a Query");
    refused(
      () => streamCSV(Table.from([{ a: 1 }]), { delimeter: ";" }),
      "INVALID_INPUT",
      "delimiter",
    );
  });
});
