// Builds the package for browsers: the same modules, with short names for the members of our own
// classes and interfaces. Minifiers must leave those alone, and they add 2% to a compressed bundle.
// It runs under Node.js while the package is prepared, so it needs nothing but TypeScript.
import { readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import process from "node:process";
import ts from "typescript";

const CORE = /^(internal|columns|query|table)[\\/]/;

const config = ts.getParsedCommandLineOfConfigFile(
  "tools/tsconfig.build.json",
  { outDir: resolve(process.argv[2]), declaration: false },
  {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, "\n"));
    },
  },
)!;
const entryPoints = config.fileNames.filter((name) => !name.endsWith("shorten_names.ts"));
const program = ts.createProgram(entryPoints, config.options);
const checker = program.getTypeChecker();

/** Whether an identifier names a member, as opposed to a variable or a type. */
function isMemberName(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  if (!ts.isIdentifier(node)) return false;
  if (ts.isBindingElement(parent)) {
    return ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken &&
      node === (parent.propertyName ?? parent.name);
  }
  const canName = ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralElement(parent) ||
    ts.isClassElement(parent) || ts.isTypeElement(parent);
  return canName && node === parent.name;
}

/** Where the member that a name stands for is declared; nowhere, if the types do not say. */
function declarationsOf(name: ts.Identifier): readonly ts.Declaration[] {
  const owner = name.parent.parent;
  const type = ts.isObjectLiteralExpression(owner) && ts.isObjectLiteralElement(name.parent)
    ? checker.getContextualType(owner)
    : ts.isBindingElement(name.parent)
    ? checker.getTypeAtLocation(owner)
    : null;
  if (type === null) return checker.getSymbolAtLocation(name)?.declarations ?? [];
  return (type?.isUnion() ? type.types : type ? [type] : [])
    .flatMap((part) => part.getProperty(name.text)?.declarations ?? []);
}

function isOurs({ parent }: ts.Declaration): boolean {
  return (ts.isClassDeclaration(parent) || ts.isInterfaceDeclaration(parent)) &&
    CORE.test(relative(".", parent.getSourceFile().fileName));
}

// A name is kept if it is public, if text such as generated code has it, if any use is not ours, or
// if the language has it: one of our interfaces may describe a built-in object.
const kept = new Set(readFileSync("api.txt", "utf8").match(/\w+(?=\??[:(<])/g));
const uses = new Map<string, number>();

function survey(node: ts.Node): void {
  if (ts.isImportDeclaration(node) || ts.isLiteralTypeNode(node)) return;
  if (ts.isStringLiteral(node)) kept.add(node.text);
  if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
    for (const [, name] of node.text.matchAll(/[.{,](\w+)/g)) kept.add(name);
  } else if (isMemberName(node)) {
    const declarations = declarationsOf(node);
    if (declarations.length === 0 || !declarations.every(isOurs)) kept.add(node.text);
    uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
  }
  node.forEachChild(survey);
}

function keepAll(node: ts.Node): void {
  if (isMemberName(node)) kept.add(node.text);
  node.forEachChild(keepAll);
}

for (const file of program.getSourceFiles()) {
  if (!file.isDeclarationFile) file.forEachChild(survey);
  else if (/lib\.es[^/]*$/.test(file.fileName)) file.forEachChild(keepAll);
}

const letters = [..."etnrisloaucfhdpgmybvwkxjqzETNRISLOAUCFHDPGMYBVWKXJQZ"];
const free = ["", ...letters].flatMap((last) => letters.map((first) => first + last))
  .filter((name) => !kept.has(name));
const shortNames = new Map(
  [...uses].filter(([name]) => !kept.has(name)).sort((a, b) => b[1] - a[1])
    .map(([name], rank) => [name, free[rank]]),
);

const shorten: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const { factory } = context;
  const visit = (node: ts.Node): ts.Node => {
    // `{ name }` stands for a member and a variable, of which only the member gets a new name.
    const isBoth = ts.isShorthandPropertyAssignment(node) ||
      ts.isBindingElement(node) && !node.propertyName;
    const name = isBoth ? node.name : node;
    const short = isMemberName(name) && shortNames.get(name.text);
    if (!short) return ts.visitEachChild(node, visit, context);
    if (ts.isShorthandPropertyAssignment(node)) {
      return factory.createPropertyAssignment(short, node.name);
    }
    if (!ts.isBindingElement(node)) return factory.createIdentifier(short);
    const initializer = ts.visitNode(node.initializer, visit, ts.isExpression);
    return factory.createBindingElement(undefined, short, node.name, initializer);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

program.emit(undefined, undefined, undefined, false, { before: [shorten] });
