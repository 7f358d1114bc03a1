/** Writes a generated file or, when run with --check, fails unless it is already current. */
export async function writeOrCheck(path: string, text: string, task: string): Promise<void> {
  if (!Deno.args.includes("--check")) return await Deno.writeTextFile(path, text);
  if (await Deno.readTextFile(path) !== text) {
    console.error(`${path} is out of date: run \`deno task ${task}\` and review the change.`);
    Deno.exit(1);
  }
  console.log(`${path} is current.`);
}
