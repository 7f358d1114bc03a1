// Compiles the families of AssemblyScript kernels into the module that embeds them. With --check,
// only compares.
import { Buffer } from "node:buffer";
import asc from "assemblyscript/asc";
import { writeOrCheck } from "./generated.ts";

async function compile(folder: string): Promise<Uint8Array> {
  const { PAGES }: { PAGES: number } = await import(`../${folder}/layout.ts`);
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    `${folder}/assembly.ts`,
    ...["--outFile", "kernels.wasm", "--enable", "simd", "--runtime", "stub"],
    ...["-O3", "--converge", "--noAssert", "--initialMemory", `${PAGES}`],
  ], {
    writeFile(_name: string, contents: Uint8Array | string) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${folder} does not compile:\n${stderr}`);
  return binary;
}

const root = "internal/kernels";
const families = [...Deno.readDirSync(root)].filter((entry) => entry.isDirectory);
// Side by side, they compress better in a bundle than between their wrappers.
let text = "// Generated from each assembly.ts by `deno task kernels`. Do not edit.\n";
for (const name of families.map((family) => family.name).sort()) {
  const hex = Buffer.from(await compile(`${root}/${name}`)).toString("hex");
  text += `export const ${name.toUpperCase()}_WASM: string =\n  "${hex}";\n`;
}
await writeOrCheck(`${root}/wasm.generated.ts`, text, "kernels");
