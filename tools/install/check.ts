// Installs the package in every way that it is offered, each in an empty folder, and uses it there.
// It needs git, Node.js and npm.
import { deepStrictEqual } from "node:assert";
import { cpSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { run } from "../run.ts";
import { serveRegistry } from "./registry.ts";

const deno = Deno.execPath();
const BUN = [deno, "x", "-A", "-y", "--allow-scripts", "bun@1.5.0"] as const;
const TSC_PATH = resolve("node_modules/typescript/bin/tsc");
const TSC = ["node", TSC_PATH, "--strict", "--target", "es2022"] as const;
const NODE_TYPES = ["--types", "node", "--typeRoots", resolve("node_modules/@types")];
const NOT_FOR_USERS = /vega-datasets|duckdb|arquero|column-store|playwright|mitata|assemblyscript/;

const root = await Deno.makeTempDir({ prefix: "colonnade-install-" });

type Command = readonly [string, ...string[]];

async function check(
  way: string,
  files: Record<string, string>,
  ...commands: Command[]
): Promise<void> {
  const folder = join(root, way.replace(/\W+/g, "-"));
  mkdirSync(folder);
  for (const name of ["consumer.ts", "browser_consumer.ts"]) {
    cpSync(join("tools/install", name), join(folder, name));
  }
  for (const [name, text] of Object.entries(files)) {
    await Deno.writeTextFile(join(folder, name), text);
  }
  for (const command of commands) await run(folder, ...command);
  const installed = existsSync(join(folder, "node_modules"))
    ? readdirSync(join(folder, "node_modules"), { recursive: true })
    : [];
  const packages = installed.map(String).filter((path) => path.endsWith("package.json"));
  deepStrictEqual(packages.filter((path) => NOT_FOR_USERS.test(path)), []);
  console.log(`ok: ${way}`);
}

/** A repository of the files as they are now, committed or not. */
async function snapshotRepository(): Promise<string> {
  const folder = join(root, "colonnade.git");
  for (const file of (await run(".", "git", "ls-files", "-co", "--exclude-standard")).split("\n")) {
    if (existsSync(file)) cpSync(file, join(folder, file));
  }
  await run(folder, "git", "init");
  await run(folder, "git", "add", ".");
  await run(
    folder,
    "git",
    "-c",
    "user.name=check",
    "-c",
    "user.email=",
    "commit",
    "-m",
    "Snapshot",
  );
  return `git+${pathToFileURL(folder)}`;
}

try {
  const gitURL = await snapshotRepository();
  await run(root, "npm", "pack", gitURL);
  const tarball = join(root, readdirSync(root).find((name) => name.endsWith(".tgz"))!);

  const project = { "package.json": '{ "type": "module" }' };
  // Node's own types declare `Symbol.dispose` and more, and so would hide what ours lack.
  const onNode: Command[] = [
    [...TSC, "--module", "nodenext", "--noEmit", "browser_consumer.ts"],
    [...TSC, ...NODE_TYPES, "--module", "nodenext", "consumer.ts"],
    ["node", "consumer.js"],
  ];
  const onDeno: Command = [deno, "run", "-A", "--check", "consumer.ts"];
  const onBun: Command[] = [
    [
      ...TSC,
      ...NODE_TYPES,
      "--module",
      "preserve",
      "--noEmit",
      "--allowImportingTsExtensions",
      "--skipLibCheck",
      "consumer.ts",
    ],
    [...BUN, "consumer.ts"],
  ];
  await check("the tarball, on Node.js", project, ["npm", "install", tarball], ...onNode);
  await check(
    "the tarball, on Deno",
    project,
    ["npm", "install", tarball, "@types/node@20"],
    onDeno,
  );
  await check("the tarball, on Bun", project, [...BUN, "add", tarball], ...onBun);
  await check("git, with npm", project, ["npm", "install", gitURL], ...onNode);
  await check("git, with Bun", project, [...BUN, "add", gitURL], ...onBun);
  await check(
    "a clone, linked in deno.json",
    { "deno.json": '{ "links": ["../colonnade.git"] }' },
    onDeno,
  );

  await using registry = serveRegistry(await Deno.readFile(tarball));
  const scoped = {
    "deno.json": "{}",
    ".npmrc": `@colonnade:registry=http://127.0.0.1:${registry.addr.port}/\n`,
  };
  await check("deno add, from a registry", scoped, [deno, "add", "npm:@colonnade/table"], onDeno);
} finally {
  await Deno.remove(root, { recursive: true });
}
