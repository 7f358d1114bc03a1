import { bytesOf } from "../internal/bytes.ts";
import { fail, TableError, unexpected } from "../internal/errors.ts";
import { isRecord } from "../internal/shapes.ts";

export function checkBytes(given: unknown): Uint8Array {
  return bytesOf(given) ?? unexpected("INVALID_INPUT", "a Uint8Array or an ArrayBuffer", given);
}

/** Throws a library's error as ours. */
export function blame(format: string, cause: unknown): never {
  if (cause instanceof TableError) throw cause;
  const reason = isRecord(cause) && "message" in cause ? cause.message : String(cause);
  fail("INVALID_INPUT", `cannot process this as ${format}: ${reason}`, undefined, undefined, cause);
}

/** Runs library code. Users' code must stay outside, since its errors pass through untouched. */
export function guarded<T>(format: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    blame(format, cause);
  }
}
