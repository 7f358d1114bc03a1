// Compiles the AssemblyScript kernels into a module that embeds them. With --check, only compares.
import { Buffer } from "node:buffer";
import asc from "assemblyscript/asc";
import { PAGES } from "../internal/kernels/layout.ts";
import { writeOrCheck } from "./generated.ts";

let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main([
  "internal/kernels/assembly.ts",
  ...["--outFile", "kernels.wasm", "--enable", "simd", "--runtime", "stub"],
  ...[
    "-O3",
    "--noAssert",
    "--initialMemory",
    `${PAGES}`,
    "--maximumMemory",
    `${PAGES}`,
  ],
], {
  writeFile(_name: string, contents: Uint8Array | string) {
    if (typeof contents !== "string") binary = contents;
  },
});
if (error || !binary) throw new Error(`the kernels do not compile:\n${stderr}`);

await writeOrCheck(
  "internal/kernels/wasm.generated.ts",
  `// Generated from assembly.ts by \`deno task kernels\`. Do not edit.
export const WASM: string =
  "${Buffer.from(binary).toString("base64")}";
`,
  "kernels",
);
