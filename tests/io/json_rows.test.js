import { deepStrictEqual as same, ok, rejects } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { readJSON, readNDJSON } from "../../io/json/read.ts";
import { tuning } from "../../internal/limits.ts";
import { FLAG_DICT, OPTIONAL, Table, TableError } from "../../mod.ts";
import { seeded } from "../support.js";

function* cut(text, size = 2 ** 20) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** The first bytes are gathered to detect the encoding, so cuts only reach the parser after them. */
const LEAD = " ".repeat(4096);
const cutAfterLead = (text, size) => [Buffer.from(LEAD), ...cut(text, size)];

const lines = (text, opts, size) => readNDJSON(cutAfterLead(text, size), opts);
const linesOf = (spellings) => spellings.map((json) => `{"a":${json}}`).join("\n");
const valuesIn = (table) => Array.from(table, (row) => row.a);
const read = async (spellings, spec, opts) =>
  valuesIn(await lines(linesOf(spellings), { schema: spec && { a: spec }, ...opts }));

async function inSlabsOf(rows, work) {
  const before = tuning.slabRows;
  tuning.slabRows = rows;
  try {
    await work();
  } finally {
    tuning.slabRows = before;
  }
}

const SPELLINGS = [
  ["0", "-0", "7", "-12", "1.5", "1e3", "-2.5E-3", "0.30000000000000004", "9007199254740991"],
  ['""', '"x"', '"é€😀"', String.raw`"\"\\\/\b\f\n\r\t"`, String.raw`"\ud83d\ude00\ud800"`],
  ['"2024-01-02"', '"x"'],
  ["true", "false"],
  ["[]", "[1, 2.5]"],
  ["[]", '["x","]"]', '["x"]'],
  ["{}", '{"__proto__": [1, {"b": "}"}]}', "[[1]]", "[null]", '[1,"x"]'],
  ["null"],
];
const KEYS = ['"a"', '"b"', '""', '"é"', String.raw`"\u0061"`, '"10"', '"constructor"', '"__row"'];

function randomRows(below) {
  const pick = (list) => list[below(list.length)];
  const space = () => pick(["", "", "", " ", "\t "]);
  const usual = KEYS.map(() => pick(SPELLINGS));
  const noise = pick([0, 5]);
  return Array.from({ length: 1 + below(30) }, () => {
    const members = KEYS.flatMap((key, i) => {
      const value = pick(below(100) < noise ? pick(SPELLINGS) : usual[i]);
      return below(100) < 3 * noise ? [] : [["", key, ":", value, ""].join(space())];
    });
    return `{${members}}`;
  });
}

describe("JSON rows", () => {
  it("give what JSON.parse and Table.from give, however they are cut", () =>
    inSlabsOf(4, async () => {
      const below = seeded(1);
      for (let round = 0; round < 150; round++) {
        const rows = randomRows(below);
        const expected = Table.from(rows.map((row) => JSON.parse(row)));
        const size = [1, 7, 1000][round % 3];
        const table = round % 2
          ? await lines(rows.join("\r\n"), {}, size)
          : await readJSON(cutAfterLead(` [\n${rows.join(" ,\r\n")} ]\n`, size));
        same(table.schema, expected.schema);
        same([...table], [...expected]);
      }
    }));

  it("are refused exactly where JSON.parse refuses them, but for trailing commas", async () => {
    const below = seeded(2);
    const marks = '{}[]",:\\ 0-.eutn\n';
    for (let round = 0; round < 1000; round++) {
      // Table.from has no answer to a name that starts with "__", or to a huge number.
      const valid = `[${randomRows(below).slice(0, 2)}]`.replace(/__row|9007199254740991/g, "12");
      const characters = [...valid];
      const at = 1 + below(characters.length - 1);
      characters.splice(at, round % 2, ...round % 3 ? [marks[round % marks.length]] : []);
      const text = characters.join("");
      let expected;
      try {
        const strict = text.replace(
          /"(?:[^"\\]|\\.)*"|(?<=[^\s[{,:]\s*),(?=\s*[\]}])/g,
          (found) => found === "," ? "" : found,
        );
        expected = [...Table.from(JSON.parse(strict))];
      } catch {
        await rejects(readJSON(cutAfterLead(text, 16)), TableError, text);
        continue;
      }
      same([...await readJSON(cutAfterLead(text, 16))], expected, text);
    }
  });

  it("round decimals as JSON.parse does", async () => {
    const below = seeded(3);
    const digits = (count) => Array.from({ length: count }, () => below(10)).join("");
    const spellings = Array.from(
      { length: 20_000 },
      (_, i) => `${BigInt(digits(below(17)))}.${digits(1 + i % 24)}`,
    );
    spellings.push("9007199254740993.0", "4503599627370496.5", "4503599627370497.5", "1e999");
    same(await read(spellings), spellings.map(Number));
  });

  it("round no integer, in whichever slab it comes", () =>
    inSlabsOf(2, async () => {
      const big = "9223372036854775808";
      same(await read(["1", "null", big]), [1n, null, 2n ** 63n]);
      same(await read(["-1", "2", big]), [-1, 2, big]);
      same(await read([big, "1", "0.5"]), [big, 1, 0.5]);
      same(await read([big, big, '"x"']), [big, big, "x"]);
      same(await read([`[${big}]`, `["${big}"]`]), [[big], [big]]);
    }));

  it("get a dictionary only where text repeats in the whole column", async () => {
    const flagsOf = async (length, distinct) => {
      const values = Array.from({ length }, (_, i) => i === 9 ? null : `v${i % distinct}`);
      const table = await lines(linesOf(values.map((value) => JSON.stringify(value))));
      same(valuesIn(table), values);
      return table.schema.a.flags;
    };
    same(await flagsOf(41_000, 20_000), FLAG_DICT);
    same(await flagsOf(90_000, 90_000), 0);
  });

  it("convert what a schema asks for", async () => {
    same(await read(["1.50", '"x"', "1e3"], { type: "str" }), ["1.50", "x", "1e3"]);
    same(await read(["100000000000000000000", '"NaN"'], { type: "f64" }), [1e20, NaN]);
    const vector = Float32Array.of(1, 2.5);
    same(await read([JSON.stringify(vector)], { type: "f32vec", cardinality: [2, 2] }), [vector]);
    same(await read(['{"0":1,"1":255}'], { type: "bytes" }), [Uint8Array.of(1, 255)]);
    await rejects(read(["1", "300"], { type: "u8" }), /300 does not fit.*\(line 2\)/);
  });

  it("settle the order of dates from all rows", () =>
    inSlabsOf(2, async () => {
      const date = { type: "date", cardinality: OPTIONAL };
      const dates = (...texts) => texts.map((text) => text && new Date(text));
      same(
        await read(['"3/4/2018"', "null", '"Jan 1 2000"', '"14/4/18"'], date),
        dates("2018-04-03", null, "2000-01-01", "2018-04-14"),
      );
      same(await read(['"3/4/2018"'], date, { dateOrder: "mdy" }), dates("2018-03-04"));
      await rejects(read(['"3/4/2018"'], date), /dateOrder/);
      await rejects(read(['"13/4/2018"', "null", '"4/13/2018"'], date), /"4\/13\/2018" \(line 3\)/);
    }));

  it("stop reading at the limit, and at maxCells", async () => {
    let pieces = 0;
    function* endless() {
      for (; pieces < 1000; pieces++) yield Buffer.from('{"a":1,"b":2,"c":3}\n'.repeat(100));
    }
    const table = await readNDJSON(endless(), { limit: 2, columns: ["c", "a"] });
    same(JSON.stringify([...table]), '[{"c":3,"a":1},{"c":3,"a":1}]');
    const none = await readNDJSON(endless(), { limit: 0, columns: ["c"] });
    same([none.length, Object.keys(none.schema)], [0, ["c"]]);
    await rejects(readNDJSON(endless(), { maxCells: 30 }), { code: "LIMIT_EXCEEDED" });
    ok(pieces < 20);
    await rejects(readNDJSON(endless(), { columns: ["bb"], limit: 1 }), /did you mean "b"/);
    await rejects(readNDJSON(endless(), { colums: [] }), /did you mean "columns"/);
  });

  it("take a huge cell, and refuse deep nesting", async () => {
    const text = '"\n1234567890123456'.repeat(500_000);
    ok((await read([JSON.stringify(text)]))[0] === text);
    ok((await read([JSON.stringify({ text })]))[0].text === text);
    const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
    same(JSON.stringify(await read([nested(512)])), nested(513));
    await rejects(read(["1", nested(100_000)]), /512 levels.*line 2/);
  });

  it("are read in other encodings", async () => {
    for (const encoding of ["utf8", "utf16le", "latin1"]) {
      const text = `${encoding === "latin1" ? "" : "\uFEFF"}{"a":"x"}\n{"a":"café"}`;
      same(valuesIn(await readNDJSON(cut(Buffer.from(text, encoding), 1))), ["x", "café"]);
    }
  });

  it("give the line of an error", async () => {
    for (const size of [1, 100]) {
      await rejects(lines('{"a":1}\r\n\r{"a":1\n{"a":2}', {}, size), /line 3.*end of the line/);
      await rejects(lines('{"a":1}\n{"a":1} {}', {}, size), /line 2/);
      await rejects(lines('{"a":1}\n[1]', {}, size), /row object, found \[1\] \(line 2\)/);
      await rejects(readJSON(cutAfterLead('[{"a":[\n]},\n{"a":NaN}]', size)), /line 3.*"NaN/);
    }
  });

  it("may be a snapshot, of which columns and limit keep a part", async () => {
    const text = JSON.stringify(Table.from([{ a: 1, b: "x" }, { a: 2, b: "y" }]));
    same([...await readJSON(cut(text), { columns: ["b"], limit: 1 })], [{ b: "x" }]);
  });

  it("say what other JSON is", async () => {
    await rejects(readJSON(cut('{"data":[{"a":1}]}')), /rows under "data"/);
    await rejects(readJSON(cut('{"a":[1],"b":[2]}')), /object of lists/);
    await rejects(readJSON(cut('{"a":1}\n{"a":2}')), /\.ndjson/);
    await rejects(lines('[\n{"a":1}\n]'), /is the file \.json/);
    await rejects(readJSON(cut("5")), /single value 5/);
    await rejects(readJSON(cut("")), /empty file/);
  });
});
