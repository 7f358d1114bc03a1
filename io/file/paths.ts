// Which file a path means. All of this is synchronous, so that it is settled when the user calls.
import { readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { unexpected } from "../../internal/errors.ts";
import { isRecord } from "../../internal/shapes.ts";

/** As on Linux. It ends a circle of links. */
const MAX_LINKS = 40;

/** Unlike `resolve`, this leaves `..` to the system: after a link, it is the parent of the target. */
function within(folder: string, path: string): string {
  if (isAbsolute(path)) return path;
  return sep === "/" ? `${folder}/${path}` : resolve(folder, path);
}

/** A path or a `file:` URL of any realm, as a path that a change of directory does not affect. */
export function absolutePathOf(given: unknown): string {
  if (typeof given === "string") return isAbsolute(given) ? given : within(resolve(), given);
  const href = isRecord(given) ? given.href : undefined;
  if (typeof href === "string" && href.startsWith("file:")) return fileURLToPath(href);
  unexpected("INVALID_INPUT", "a path or a file: URL", href ?? given);
}

/** A folder's path without links, as far as the folder exists and may be read. */
function realFolder(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch {
    const parent = dirname(folder);
    return parent === folder ? folder : join(realFolder(parent), basename(folder));
  }
}

function targetOfLink(path: string): string | undefined {
  try {
    const target = readlinkSync(path);
    return within(realFolder(dirname(path)), target);
  } catch {
    return undefined;
  }
}

/** The file at the end of a chain of symbolic links, which need not exist yet. */
export function followLinks(path: string): string {
  let file = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const target = targetOfLink(file);
    if (target === undefined) return file;
    file = target;
  }
  return path;
}

/**
 * The same text for all spellings of a file that is not a link. Some file systems ignore case and
 * Unicode form, so this does too, and two files may share a key.
 */
export function keyOfFile(file: string): string {
  return join(realFolder(dirname(file)), basename(file)).normalize().toLowerCase();
}
