import type { TableOpts } from "../options.ts";

/** Passes on an error that no caller can be given. It never throws. */
export function reportError({ onError }: TableOpts, error: unknown): void {
  if (!onError) return console.error(error);
  try {
    onError(error);
  } catch (failure) {
    console.error(error, failure);
  }
}
