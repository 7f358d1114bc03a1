import { randomUUID } from "node:crypto";
import { open, rename, rm, stat } from "node:fs/promises";
import { dirname, sep } from "node:path";

const nothing = () => undefined;

/** Writes a temporary file, syncs it, and renames it over `target`, whose permissions stay. */
export async function replaceFile(target: string, contents: string | Uint8Array): Promise<void> {
  const mode = (await stat(target).catch(nothing))?.mode;
  const temporary = `${dirname(target)}${sep}.${randomUUID()}.tmp`;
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
