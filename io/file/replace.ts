import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";

const nothing = () => undefined;

/** Writes a temporary file, syncs it, and renames it over `path`. Links and permissions stay. */
export async function replaceFile(path: string, contents: string | Uint8Array): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const mode = (await stat(target).catch(nothing))?.mode;
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  const file = await open(temporary, "wx", mode === undefined ? 0o666 : 0o600);
  try {
    try {
      await file.writeFile(contents);
      if (mode !== undefined) await file.chmod(mode & 0o777);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  // This makes the rename itself last. Windows cannot open a folder, and does not need to.
  const folder = await open(dirname(target), "r").catch(nothing);
  await folder?.sync().catch(nothing);
  await folder?.close();
}
