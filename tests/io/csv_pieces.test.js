import { rejects } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { describe, it } from "node:test";
import { fromCSV, readCSV } from "@colonnade/table/csv";
import Papa from "papaparse";
import { range, same, seeded, tuned } from "../support.js";

const quiet = { onWarning() {} };

/** Bytes in pieces of the sizes that `sizeOf` gives, all in one buffer that is written again. */
async function* inPieces(bytes, sizeOf) {
  const buffer = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length;) {
    const piece = bytes.subarray(at, at += sizeOf());
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

function chanceOf(seed) {
  const below = seeded(seed);
  return { below, pick: (list) => list[below(list.length)] };
}

const ATOMS = ["a", "bc", "1", "0", ".", "-", " ", ",", ";", ":", '"', "\n", "é", "€", "😀", "NA"];

describe("the CSV parser, against Papa Parse", () => {
  it("cuts the same cells wherever the pieces end", async () => {
    for (let seed = 1; seed <= 8; seed++) {
      const { below, pick } = chanceOf(seed);
      const delimiter = [",", "\t", "::", "€"][seed % 4];
      const newline = ["\n", "\r\n", "\r"][seed % 3];
      const cell = () => range(below(5), () => pick(ATOMS)).join("").replace(/^:|:$/g, "x");
      const rows = range(7000, () => [`r${cell()}`, cell(), cell()]);
      const text = Papa.unparse([["a", "b", "c"], ...rows], { delimiter, newline });
      const expected = Papa.parse(text, { delimiter, newline, header: true }).data
        .map(({ a, b, c }) => ({ a, b: b || null, c: c || null }));
      const bytes = seed > 6 ? Buffer.from(`\uFEFF${text}`, "utf16le") : Buffer.from(text);
      const table = await readCSV(inPieces(bytes, () => 1 + below(40)), { delimiter });
      same([...table], expected);
    }
  });

  it("reads or refuses the same damaged text", () => {
    const { below, pick } = chanceOf(1);
    for (let round = 0; round < 1500; round++) {
      const cell = () =>
        range(below(4), () => pick(["x", "x", '"', '"', '""', ",", "\n"])).join("");
      const text = `a,b\n${range(1 + below(2), () => `x${cell()},${cell()}`).join("\n")}\n`;
      const { data, errors } = Papa.parse(text, { delimiter: ",", newline: "\n" });
      const rows = data.slice(1).filter((row) => row.some((value) => value.trim()));
      if (rows.length < data.length - 2 || rows.every((row) => row.length === 3)) continue;
      const isSound = errors.length === 0 && rows.every((row) => row.length === 2);
      let found;
      try {
        found = [...fromCSV(text, { delimiter: ",", skipLines: 0 })].map((
          { a, b },
        ) => [a ?? "", b ?? ""]);
      } catch (error) {
        found = error.code;
      }
      same([text, found], [text, isSound ? rows : "INVALID_INPUT"]);
    }
  });
});

describe("cells that wait for their type", () => {
  const { below, pick } = chanceOf(2);
  const digits = (count) => range(count, () => below(10)).join("");
  const numerals = range(30_000, () =>
    pick([
      () => `${pick(["", "-"])}${below(10 ** below(9))}.${digits(1 + below(18))}`,
      () => `${(below(2 ** 30) + 1) / (below(2 ** 30) + 1) / 10 ** below(8)}`,
      () => pick(["-0", "-0.00", "0", "1.50", "1e3", "9007199254740991", "4503599627370496.5"]),
    ])());
  const columnOf = (cells) => [...fromCSV(`v\n${cells.join("\n")}\n`, quiet).columns.v];

  it("are the numbers that the language reads", () =>
    same(columnOf(numerals), numerals.map(Number)));

  it("keep their spelling if a later one is text", () => {
    const time = () => new Date(below(2 ** 30) * 4001 - 1e12).toISOString();
    for (
      const cells of [
        numerals,
        range(50, () => time()),
        range(50, () => `${time().slice(0, 19).replace("T", " ")}+00`),
        range(50, () => pick([time().slice(0, 10).replaceAll("-", "/"), "NA", "2023/02/29", "7"])),
      ]
    ) {
      same(tuned({ slabRows: cells.length >> 2 }, () => columnOf([...cells, "x"])), [
        ...cells,
        "x",
      ]);
    }
  });

  it("may be more distinct texts than a dictionary takes", () => {
    const cells = range(100_000, (n) => `😀${n}`);
    same(columnOf(cells), cells);
  });
});

describe("readCSV", () => {
  const text = `n,s\n${"1,abc\n".repeat(400_000)}`;
  async function* endless(state) {
    try {
      yield Buffer.from("n\n");
      for (;;) yield Buffer.from("1\n".repeat(5000));
    } finally {
      state.isClosed = true;
    }
  }

  it("takes every kind of source, and reports progress where it knows the size", async () => {
    const blob = new Blob([text]);
    const shares = [];
    same((await readCSV(blob, { onProgress: (share) => shares.push(share) })).length, 400_000);
    same([shares.length > 2, shares.at(-1), shares], [true, 1, shares.toSorted()]);
    for (const source of [new Response("n\n1"), new Blob(["n\n1"]).stream()]) {
      same([...await readCSV(source)], [{ n: 1 }]);
    }
    await rejects(readCSV("n\n1"), { code: "INVALID_INPUT" });
    await rejects(readCSV(new Response("Not found", { status: 404 })), /404/);
  });

  it("stops at limit, at maxCells and at a signal, and closes the source", async () => {
    const states = [{}, {}];
    same((await readCSV(endless(states[0]), { limit: 3 })).length, 3);
    await rejects(readCSV(endless(states[1]), { maxCells: 1e5 }), { code: "LIMIT_EXCEEDED" });
    same(states, [{ isClosed: true }, { isClosed: true }]);
    for (const source of [endless({}), new ReadableStream()]) {
      const controller = new AbortController();
      setTimeout(() => controller.abort(new Error("enough")));
      await rejects(readCSV(source, { signal: controller.signal }), /enough/);
    }
  });

  it("reads a cell of 10 MB", async () => {
    const bytes = Buffer.from(`a,b\n"${'line, ""é\n'.repeat(1e6)}",1\n`);
    const { a, b } = (await readCSV(inPieces(bytes, () => 4096))).getRow(0);
    same([a === 'line, "é\n'.repeat(1e6), b], [true, 1]);
  });

  it("settles the encoding where the text leaves ASCII", async () => {
    const late = await readCSV(new Blob([text, Buffer.from("2,caf\xe9\n", "latin1")]));
    same(late.getRow(400_000).s, "café");
    const mixed = new Blob(["é", text, Buffer.from("2,caf\xe9\n", "latin1")]);
    await rejects(readCSV(mixed), /line 400002.*opts.encoding/);
  });
});
