import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { same } from "./support.js";

const ROOT = new URL("../", import.meta.url);
const LAYERS = ["internal", "columns", "query", "table", "io"];

const files = LAYERS.flatMap((layer) =>
  readdirSync(new URL(layer, ROOT), { recursive: true }).map((name) => `${layer}/${name}`)
)
  .filter((name) => name.endsWith(".ts") && !name.endsWith("assembly.ts"));

/** For each file, what it imports: a path from the root, or a package. */
const imports = new Map(files.map((file) => {
  const url = new URL(file, ROOT);
  const found = readFileSync(url, "utf8").matchAll(
    /^(?:import|export) (type )?[^;"]*from "([^"]+)";/gm,
  );
  return [
    file,
    [...found].map(([, isType, target]) => ({
      isType,
      target: target.startsWith(".") ? new URL(target, url).href.slice(ROOT.href.length) : target,
    })),
  ];
}));

describe("imports", () => {
  const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);

  it("point down the layers", () => {
    const upward = files.filter((file) =>
      imports.get(file).some(({ target }) => layerOf(target) > layerOf(file))
    );
    same(upward, []);
  });

  it("of the core name two packages", () => {
    const targets = files.filter((file) => !file.startsWith("io/")).flatMap((file) =>
      imports.get(file).map(({ target }) => target)
    );
    same(
      new Set(targets.filter((target) => !imports.has(target))),
      new Set([
        "@thi.ng/rle-pack/binary",
        "@thi.ng/rle-pack/simple",
      ]),
    );
  });

  it("have the same versions for npm as for a clone that Deno links", () => {
    const [npm, deno] = ["package.json", "deno.json"].map((name) =>
      JSON.parse(readFileSync(new URL(name, ROOT), "utf8"))
    );
    same(npm.version, deno.version);
    for (const [name, range] of Object.entries(npm.dependencies)) {
      same(deno.imports[name], `npm:${name}@${range}`);
    }
  });

  it("form no cycle", () => {
    // These mention the type `Table`, whose methods return theirs.
    const returned = ["table/query.ts", "table/grouping.ts", "table/table_from.ts"];
    const isExempt = (file, { isType, target }) =>
      isType && returned.includes(file) && target === "table/table.ts";
    const done = new Set();
    const visit = (file, path) => {
      same(path.includes(file), false, [...path, file].join(" → "));
      if (done.has(file)) return;
      for (const edge of imports.get(file) ?? []) {
        if (!isExempt(file, edge)) visit(edge.target, [...path, file]);
      }
      done.add(file);
    };
    for (const file of files) visit(file, []);
  });
});
