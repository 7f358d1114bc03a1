// What the readers of both snapshots do alike.
import { fail, show } from "../../internal/errors.ts";

export function checkVersion(found: unknown, version: number): void {
  if (found === version) return;
  fail(
    "INVALID_SNAPSHOT",
    `expected format ${version}, found version ${show(found)}; try a newer release`,
  );
}

export function parseJSON(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    fail(
      "INVALID_SNAPSHOT",
      `expected JSON: ${(cause as Error).message}`,
      undefined,
      undefined,
      cause,
    );
  }
}
