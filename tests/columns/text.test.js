import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { FLAG_SORTED, Table } from "@colonnade/table";
import { compareText, joinText, pickText, sliceText } from "../../columns/vectors/text.ts";
import { isWellCoded } from "../../columns/vectors/text_check.ts";
import { stringAt, stringsOf, TextReader } from "../../columns/vectors/text_decode.ts";
import { textVector } from "../../columns/vectors/text_encode.ts";
import { textFromUTF8, textToUTF8 } from "../../columns/vectors/text_utf8.ts";
import { checksum } from "../../internal/checksum.ts";
import { LIST_BYTES, WINDOW_BYTES } from "../../internal/kernels/text/layout.ts";
import { ids, range, refused, same, seeded, tableOf, tuned } from "../support.js";

const ASCII = ["a", "b", "A", "k", "K", "i", "\0", "@", "`", "[", "{", "\x7f", "abab"];
const WIDE = ["ü", "Ü", "я", "Σ", "ς", "한", "\u0130", "\u212a", "\ufeff", "\ufffd", "\ue000"];
const SURROGATES = ["\uffff", "😀", "\u{10ffff}", "\u{10000}", "\ud83d", "\ude00"];
const ALPHABETS = [ASCII, [...ASCII, ...WIDE], [...ASCII, ...WIDE, ...SURROGATES]];

function randomTexts(seed, count) {
  const below = seeded(seed);
  const alphabet = ALPHABETS[seed % ALPHABETS.length];
  const stem = ["", "https://example.com/", "я", "ab"][seed % 4];
  const letter = () => alphabet[below(alphabet.length)];
  const word = () => range(below(below(10) === 0 ? 120 : 6), letter).join("");
  return range(count, () => below(20) === 0 ? "" : stem + word());
}

const SEEDS = range(12, (i) => i + 1);

describe("a text vector", () => {
  it("gives its strings back, in any order", () => {
    for (const seed of SEEDS) {
      const texts = [...randomTexts(seed, 600), "\ufeff".repeat(50), "😀".repeat(5000)];
      const vector = textVector(texts);
      same(stringsOf(vector), texts);
      same(texts.map((_, i) => stringAt(vector, i)), texts);
      const below = seeded(seed);
      const reader = new TextReader(vector);
      for (let row = 0; row < texts.length; row = Math.max(row + below(6) - 1, 0)) {
        same(reader.at(row), texts[row]);
      }
    }
  });

  it("is made of many strings, wherever the first beyond ASCII stands", () => {
    for (const wide of [0, 511, 512, 1499, 1500]) {
      const texts = range(1500, (i) => i === wide ? "ü😀" : `row ${i}`);
      same(stringsOf(textVector(texts)), texts);
    }
  });

  it("compares by UTF-16 code unit", () => {
    const texts = ["", "a\0", ...ALPHABETS[2]];
    const vector = textVector(texts);
    texts.forEach((a, i) => {
      const signs = texts.map((_, j) => Math.sign(compareText(vector, i, vector, j)));
      same(signs, texts.map((b) => (a > b) - (a < b)));
    });
  });

  it("is picked from, sliced and joined", () => {
    for (const seed of SEEDS) {
      const texts = randomTexts(seed, 200);
      const vector = textVector(texts);
      const below = seeded(seed);
      const positions = [...range(300, () => below(200)), ...range(200)];
      same(stringsOf(pickText(vector, positions)), positions.map((i) => texts[i]));
      const joined = joinText([sliceText(vector, 150, 200), sliceText(vector, 7, 7), vector]);
      same(stringsOf(joined), [...texts.slice(150), ...texts]);
    }
  });

  it("becomes UTF-8 and comes back, with U+FFFD for a lone surrogate", () => {
    for (const seed of SEEDS) {
      const texts = ["dropped", ...randomTexts(seed, 200), "\ud83d", "\ude00"];
      const utf8 = textToUTF8(sliceText(textVector(texts), 1, texts.length));
      const expected = texts.slice(1).map((text) => Buffer.from(text));
      const cut = (_, i) => Buffer.from(utf8.bytes.subarray(utf8.starts[i], utf8.starts[i + 1]));
      same(expected.map(cut), expected);
      same(stringsOf(textFromUTF8(utf8)), expected.map(String));
    }
  });
});

const METHODS = { startsWith: "startsWith", endsWith: "endsWith", contains: "includes" };

function expectRows(table, texts, condition, passes) {
  const expected = range(texts.length).filter((i) => texts[i] !== null && passes(texts[i]));
  same([condition, ids(table.query().where({ v: condition }))], [condition, expected]);
}

function expectSearches(table, texts, text) {
  for (const [operator, method] of Object.entries(METHODS)) {
    expectRows(table, texts, { [operator]: text }, (each) => each[method](text));
    const findsLowered = (each) => each.toLowerCase()[method](text.toLowerCase());
    expectRows(table, texts, { [operator]: text, ignoreCase: true }, findsLowered);
  }
}

for (const simd of [true, false]) {
  describe(`plain text, ${simd ? "with" : "without"} SIMD`, () => {
    it("is searched as strings are", () =>
      tuned({ simd }, () => {
        for (const seed of SEEDS) {
          const below = seeded(seed);
          const given = randomTexts(seed, 700);
          const texts = given.map((text) => below(9) === 0 ? null : text);
          const table = tableOf({ type: "str", cardinality: [0, 1] }, texts);
          const others = [...given, ...randomTexts(seed + 12, 300), ...randomTexts(seed + 1, 100)];
          const any = () => others[below(others.length)];
          for (let round = 0; round < 15; round++) {
            const [low, high] = [any(), any()].sort();
            const list = range(below(100), any);
            expectRows(table, texts, { eq: low }, (text) => text === low);
            expectRows(table, texts, { in: list }, (text) => list.includes(text));
            expectRows(table, texts, { gt: low }, (text) => text > low);
            expectRows(table, texts, { lte: high }, (text) => text <= high);
            expectRows(table, texts, { gte: low, lt: high }, (text) => text >= low && text < high);
            expectSearches(table, texts, any().slice(0, below(30)));
            expectSearches(table, texts, any().slice(-1 - below(4)));
            const above = texts.filter((text) => text !== null && text >= low).sort();
            const query = table.query().where({ v: { gte: low } });
            if (above.length > 0) same([query.min("v"), query.max("v")], [above[0], above.at(-1)]);
          }
        }
      }));

    it("ignores case as toLowerCase does, for every letter", () =>
      tuned({ simd }, () => {
        const capitals = range(0x20000, (i) => String.fromCodePoint(i)).filter((c) =>
          c !== c.toLowerCase()
        );
        for (let i = 0; i < capitals.length; i += 6) {
          const some = capitals.slice(i, i + 6);
          const texts = some.flatMap((c) => [`a${c}`, `${c}a`, `a${c.toLowerCase()}`, `${i}`]);
          const table = tableOf({ type: "str" }, texts);
          for (const capital of some) {
            expectSearches(table, texts, `A${capital}`.toLowerCase().slice(1));
          }
        }
      }));

    it("is compared whole, however long and however often", () =>
      tuned({ simd }, () => {
        const sizes = [...range(70), LIST_BYTES - 1, LIST_BYTES, LIST_BYTES + 1];
        const long = sizes.flatMap((size) =>
          ["a", "b", "\0"].map((end) => end.padStart(size, "x"))
        );
        const texts = range(6000, (i) => i % 20 === 0 ? long[i / 20] ?? "" : `id ${i % 5000}`);
        const table = tableOf({ type: "str" }, texts);
        const expectList = (list) => {
          const members = new Set(list);
          expectRows(table, texts, { in: list }, (text) => members.has(text));
        };
        for (const text of [...long, ...long]) {
          expectList([text]);
          expectList([text, ""]);
        }
        expectList(range(1400, (i) => `id ${3 * i}`));
      }));

    it("is searched across the kernel's windows, and never across rows", () =>
      tuned({ simd }, () => {
        for (let shift = 0; shift < 8; shift++) {
          const long = `${"x".repeat(WINDOW_BYTES - shift)}needle${"y".repeat(2 * WINDOW_BYTES)}`;
          const texts = [long, "nee", "dle", ...range(70, (i) => `${"n".repeat(i)}eedle`)];
          const table = tableOf({ type: "str" }, texts);
          for (const text of ["needle", "yn", `e${"y".repeat(2000)}`]) {
            expectSearches(table, texts, text);
          }
        }
      }));
  });
}

describe("plain text", () => {
  it("is found by an index, and comes back from a snapshot", () => {
    for (const seed of SEEDS) {
      const texts = randomTexts(seed, 1500).map((text, i) => i % 20 === 0 ? null : text);
      const spec = { type: "str", cardinality: [0, 1], flags: FLAG_SORTED };
      const table = Table.fromBytes(tableOf(spec, texts).toBytes());
      same(table.columns.v.toArray(), texts);
      for (const low of texts.slice(1, 20)) {
        expectRows(table, texts, { gt: low }, (text) => text > low);
      }
    }
  });

  it("is refused in a snapshot unless each unit is coded in its shortest form", () => {
    const saved = tableOf({ type: "str" }, ["wx", "yz"]).toBytes();
    const load = (...text) => {
      const bytes = saved.slice();
      bytes.set(text, bytes.length - 8);
      const seal = checksum(bytes.subarray(0, -4));
      new DataView(bytes.buffer).setUint32(bytes.length - 4, seal, true);
      return Table.fromBytes(bytes).columns.v.toArray();
    };
    same(load(0xc3, 0xbc, 0x61, 0x62), ["ü", "ab"]);
    for (
      const text of [
        [0x61, 0xc3, 0xbc, 0x62],
        [0xc1, 0x81, 0x61, 0x62],
        [0x61, 0x62, 0x63, 0xc3],
        [0x80, 0x61, 0x62, 0x63],
        [0xf0, 0x9f, 0x98, 0x80],
      ]
    ) refused(() => load(...text), "INVALID_SNAPSHOT");
    same(
      isWellCoded({ bytes: Uint8Array.of(0xe0, 0x81, 0x81), starts: Uint32Array.of(0, 3) }),
      false,
    );
  });

  it("stays in strings where its bytes would not fit in a block", () => {
    const long = "x".repeat(2 ** 24);
    const table = tableOf({ type: "str" }, range(300, (i) => i === 7 ? "seven" : long));
    table.updateRow(8, { v: "eight" });
    table.removeRow(0);
    same(ids(table.query().where({ v: { in: ["seven", "eight"] } })), [6, 7]);
    same(table.getRow(298).v === long, true);
    refused(() => textVector(table.columns.v.toArray()), "LIMIT_EXCEEDED", "bytes of text");
  });

  it("takes its UTF-8 bytes and under six more a row", () => {
    const texts = range(50_000, (i) => `höhe ${i}`);
    const table = Table.from(texts.map((v) => ({ v })));
    for (const v of texts.slice(0, 9)) same(table.query().where({ v }).count(), 1);
    const extra = (table.byteLength - Buffer.byteLength(texts.join(""))) / texts.length;
    same(extra > 0 && extra < 6, true, `${extra} bytes a row`);
  });
});
