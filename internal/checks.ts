import { expectInput, expectQuery } from "./errors.ts";

/** Refuses anything but a function. */
export function checkFunction(value: unknown, column?: string): void {
  expectQuery(typeof value === "function", "a function", value, column);
}

/** The part of `[start, end)` that lies within `length` rows. */
export function clampRange(length: number, start?: unknown, end?: unknown): [number, number] {
  const clamp = (position: unknown, least: number): number => {
    expectInput(
      typeof position === "number" && position === position,
      "a row position",
      position,
    );
    return Math.min(Math.max(Math.ceil(position), least), length);
  };
  const from = clamp(start ?? 0, 0);
  return [from, clamp(end ?? length, from)];
}
