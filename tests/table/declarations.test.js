import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { inTemporaryFolder, same } from "../support.js";

const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const MODULE = JSON.stringify(pathOf("mod.ts"));

describe("a misspelt filter key", () => {
  it("gets one short error, about the filter", () =>
    inTemporaryFolder(async (inFolder) => {
      const { default: ts } = await import("typescript");
      const file = inFolder("misspelt.ts");
      writeFileSync(
        file,
        `import { createTable } from ${MODULE};
        const query = createTable({
          id: { type: "u32" },
          name: { type: "str", flags: 1 },
          score: { type: "f64", cardinality: [0, 1] },
          seen: { type: "date" },
        }).query();
        query.where({ nmae: "a" });
        query.whereNot({ id: 1, nmae: "a" });`,
      );
      const program = ts.createProgram([file], { allowImportingTsExtensions: true, noEmit: true });
      const messages = program.getSemanticDiagnostics(program.getSourceFile(file))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));
      same(messages.length, 2);
      for (const message of messages) {
        const isApt = message.includes("'nmae' does not exist in type 'Filter<");
        same([isApt, message.length < 300], [true, true], message);
      }
    }));
});

describe("a runtime without Symbol.dispose", () => {
  it("finds the method where rewritten `using` looks for it", () =>
    inTemporaryFolder((inFolder) => {
      const file = inFolder("bare.mjs");
      writeFileSync(
        file,
        `const real = Symbol;
        globalThis.Symbol = new Proxy(real.bind(), {
          get: (_, key) => key === "dispose" ? undefined : real[key],
        });
        const { Table } = await import(${MODULE});
        const table = new Table({});
        console.log(typeof table[Symbol.for("Symbol.dispose")], typeof table.undefined);`,
      );
      const flags = globalThis.Deno ? ["run", "-A", "--config", pathOf("deno.json")] : [];
      const { stdout, stderr } = spawnSync(process.execPath, [...flags, file], {
        encoding: "utf8",
      });
      same(stdout.trim(), "function undefined", stderr);
    }));
});
