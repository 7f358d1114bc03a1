import { ok } from "node:assert";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import { FLAG_DICT, FLAG_KEY, registerColumnType, Table, ZERO_PLUS } from "@colonnade/table";
import { readTable, writeTable } from "@colonnade/table/file";
import { everyKind } from "../every_kind.js";
import { fixture, inTemporaryFolder, range, rejected, same, seeded, tableOf } from "../support.js";

const textOf = (table, name = "t.json", opts = { layout: "rows" }) =>
  inTemporaryFolder(async (path) => {
    await writeTable(path(name), table, opts);
    return readFileSync(path(name), "utf8");
  });

const read = (text, name = "t.json") =>
  inTemporaryFolder((path) => {
    writeFileSync(path(name), text);
    return readTable(path(name));
  });

function trees(length) {
  const table = new Table({
    id: { type: "u16", flags: FLAG_KEY },
    tags: { type: "str", cardinality: ZERO_PLUS, flags: FLAG_DICT },
    metres: { type: "f32" },
  });
  table.addRows(range(length, (id) => ({ id, tags: id ? ["oak", "old"] : null, metres: id / 10 })));
  return table;
}

const TREES = `{
  "version": 2,
  "schema": {
    "id": {"type": "u16", "flags": ["key"]},
    "tags": {"type": "str", "cardinality": [0, 4294967295], "flags": ["dict"]},
    "metres": {"type": "f32"}
  },
  "rows": [
    {"id": 0, "tags": null, "metres": 0},
    {"id": 1, "tags": ["oak", "old"], "metres": 0.1}
  ]
}
`;

describe("the rows layout", () => {
  it("has a line for each spec and each row, and in .jsonc a comma after the last", async () => {
    same(await textOf(trees(2)), TREES);
    same(await textOf(trees(2), "t.jsonc", {}), TREES.replace("0.1}", "0.1},"));
    await rejected(textOf(trees(2), "t.jsonc", { layout: "columns" }), "INVALID_INPUT", '"rows"');
    await rejected(textOf(trees(2), "t.json", { layout: "row" }), "INVALID_INPUT", '"rows"');
  });

  it("opens the fixture of format 2, and writes it again to the byte", async () => {
    const text = readFileSync(fixture("format-2.json"), "utf8");
    const table = Table.load(text);
    same([table.schema, [...table]], [everyKind(20).schema, [...everyKind(20)]]);
    same(await textOf(table), text);
  });

  it("keeps empty tables, the order of names that are integers, and a custom type", async () => {
    const codec = { encode: (url) => url.href, decode: (href) => new URL(href) };
    registerColumnType("rows-url", { storage: "str", flags: 1 << 31, ...codec });
    const links = tableOf({ type: "rows-url", flags: 2 ** 31 + FLAG_DICT }, [new URL("file:///a")]);
    links.addColumn("2020", { type: "u8", default: 1 });
    for (const table of [links, trees(0), new Table({})]) {
      const again = await read(await textOf(table, "t.jsonc"), "t.jsonc");
      ok(again.equals(table));
      same(again.schema, table.schema);
    }
  });

  it("gives an f32 the fewest digits that read back the same", async () => {
    const below = seeded(1);
    const random = new Float32Array(
      new Uint32Array(range(500, () => below(2 ** 31 - 2 ** 23))).buffer,
    );
    const floats = [...random, ...range(277, (i) => -(2 ** (i - 149)))];
    const { rows } = JSON.parse(await textOf(tableOf({ type: "f32" }, floats)));
    rows.forEach(({ v }, i) => {
      same(Math.fround(v), floats[i]);
      const digits = v.toExponential().replace(/\D|e.*/g, (part) =>
        part[0] === "e" ? "e" : "").split("e")[0];
      const shorter = Number(floats[i].toPrecision(Math.max(digits.length - 1, 1)));
      ok(digits.length === 1 || Math.fround(shorter) !== floats[i], `${v} could be ${shorter}`);
    });
    // The nearest number of eight digits is not within this float's reach, but the next one is.
    ok((await textOf(tableOf({ type: "f32" }, [2 ** 90]))).includes("1.2379401e+27"));
  });

  it("lets git merge edits to different rows", () =>
    inTemporaryFolder(async (path) => {
      const [ours, base, theirs] = range(3, () => trees(40));
      const mine = (table) => table.patchRow(3, { tags: ["yew"] });
      const yours = (table) => (table.removeRow(20), table.addRow({ id: 99, metres: 7 }));
      mine(ours);
      yours(theirs);
      const paths = ["ours", "base", "theirs"].map((name) => path(`${name}.jsonc`));
      await Promise.all([ours, base, theirs].map((table, i) => writeTable(paths[i], table)));
      const [changed, old] = paths.map((file) => readFileSync(file, "utf8").split("\n"));
      same(changed.filter((line, i) => line !== old[i]).length, 1);
      same(spawnSync("git", ["merge-file", ...paths]).status, 0);
      yours(ours);
      ok((await readTable(paths[0])).equals(ours));
    }));
});

describe("a file that was edited by hand", () => {
  it("may have comments and trailing commas, which text does not count as", async () => {
    const text = `\uFEFF// Trees\n${TREES}/* end */`
      .replace('"old"]', '"// /* ,]", /* none */ ]').replace("0.1}", "0.1,}, // young");
    for (const name of ["t.json", "t.jsonc"]) {
      same((await read(text, name)).getRow(1).tags, ["oak", "// /* ,]"]);
    }
  });

  it("may be a plain array with them, wherever the pieces end", async () => {
    const row = '{ /* a\n*/ "a" /**/: [1, // ]"\n 2,], "b": "//", }, // c\r\n';
    const text = `/* ${"x".repeat(200_000)} */ // [\n[${row.repeat(9000)}] // end`;
    same([...await read(text)], range(9000, () => ({ a: [1, 2], b: "//" })));
    await rejected(read(`[${row}7]`), "INVALID_VALUE", "line 4");
    await rejected(read('[{"a": 1}] /* open'), "INVALID_INPUT", "the end of a comment");
    for (const bad of ["[,]", '[{"a": 1},,]', '[{"a": [,]}]', "[{,}]", '[{"a": [1/**/2]}]']) {
      await rejected(read(bad), "INVALID_INPUT", "line 1");
    }
  });

  const MISTAKES = [
    ['"metres": 0.1', '"meters": 0.1', 'did you mean "metres"', 10],
    ['["dict"]', '["dcit"]', 'a flag such as "dict"', 5],
    ['"f32"', '"f33"', 'a type such as "f32"', 6],
    ['"id": 1', '\n"id": -1', "does not fit u16", 11],
    ['"id": 1,', "", "required", 10],
    ['{"id": 0, "tags": null, "metres": 0}', "7", "a row object", 9],
    ['"metres": 0},', '"metres": 0}', "comma expected", 10],
    ['"rows": [', '"rows": [\n<<<<<<< ours', "invalid symbol", 9],
  ];
  for (const [right, wrong, problem, line] of MISTAKES) {
    it(`gives the line of: ${problem}`, () =>
      rejected(read(TREES.replace(right, wrong)), "INVALID_SNAPSHOT", problem, `(line ${line})`));
  }

  it("gives the line of a repeated key, and of a mistake in format 1", async () => {
    await rejected(read(TREES.replace('"id": 1', '"id": 0')), "DUPLICATE_KEY", "(line 10)");
    const columns = await textOf(tableOf({ type: "u8" }, [1]), "t.json", {});
    await rejected(read(columns.replace('"u8"', '"u7"')), "INVALID_SNAPSHOT", "(line 3)");
    await rejected(read(columns.replace("[1]", "[-1]")), "INVALID_SNAPSHOT", "(line 6)");
    await rejected(read(`{"a": ${"[".repeat(1e5)}`), "INVALID_SNAPSHOT", "expected JSON");
  });
});
