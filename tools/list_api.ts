// Lists the public API in api.txt. With --check, only compares.
import ts from "typescript";
import manifest from "../deno.json" with { type: "json" };
import { writeOrCheck } from "./generated.ts";

const options: ts.CompilerOptions = {
  module: ts.ModuleKind.NodeNext,
  allowImportingTsExtensions: true,
  removeComments: true,
};
const program = ts.createProgram(Object.values(manifest.exports), options);
const checker = program.getTypeChecker();

/** An export as a declaration file has it, with all its overloads. */
function declarationOf(exported: ts.Symbol): string {
  const symbol = exported.flags & ts.SymbolFlags.Alias
    ? checker.getAliasedSymbol(exported)
    : exported;
  const { text } = symbol.declarations![0].getSourceFile();
  // The file is read alone, so methods whose keys come from an imported `Symbol` would be left out.
  const standalone = text.replace(/^import \{ Symbol \} .*$/m, "");
  const { outputText } = ts.transpileDeclaration(standalone, { compilerOptions: options });
  const start = new RegExp(`^export (declare )?\\w+ ${symbol.name}\\b`);
  const statements =
    ts.createSourceFile("api.d.ts", outputText, ts.ScriptTarget.Latest, true).statements;
  return statements.map((statement) => statement.getText()).filter((text) => start.test(text)).join(
    "\n",
  );
}

const sections = Object.entries(manifest.exports).map(([entry, file]) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  const exports = checker.getExportsOfModule(module).sort((a, b) => a.name < b.name ? -1 : 1);
  return [`// ${manifest.name}${entry.slice(1)}`, ...exports.map(declarationOf)].join("\n\n");
});

const preamble =
  "// The public API, listed by `deno task api`. Whatever is here is promised for good.";
await writeOrCheck("api.txt", `${[preamble, ...sections].join("\n\n")}\n`, "api");
