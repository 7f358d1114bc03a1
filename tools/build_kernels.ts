// Compiles each family of AssemblyScript kernels into a module that embeds it, or only the families
// that are named. With --check, only compares.
import { Buffer } from "node:buffer";
import asc from "assemblyscript/asc";
import { writeOrCheck } from "./generated.ts";

async function compile(folder: string): Promise<Uint8Array> {
  const { PAGES }: { PAGES: number } = await import(`../${folder}/layout.ts`);
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    `${folder}/assembly.ts`,
    ...["--outFile", "kernels.wasm", "--enable", "simd", "--runtime", "stub"],
    ...["-O3", "--noAssert", "--initialMemory", `${PAGES}`],
  ], {
    writeFile(_name: string, contents: Uint8Array | string) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${folder} does not compile:\n${stderr}`);
  return binary;
}

const named = Deno.args.filter((argument) => !argument.startsWith("--"));
const root = "internal/kernels";
for await (const { name, isDirectory } of Deno.readDir(root)) {
  if (!isDirectory || (named.length > 0 && !named.includes(name))) continue;
  const binary = await compile(`${root}/${name}`);
  await writeOrCheck(
    `${root}/${name}/wasm.generated.ts`,
    `// Generated from assembly.ts by \`deno task kernels\`. Do not edit.
export const WASM: string =
  "${Buffer.from(binary).toString("hex")}";
`,
    "kernels",
  );
}
