import { cached } from "./cached.ts";
import { generate } from "./generate.ts";
import { laneOf, LANES, type NumberArray } from "./lanes.ts";
import { tuning } from "./limits.ts";

type Loop = (...parameters: never[]) => unknown;

const copies = new Map<Loop, Loop[]>();
let copiesWork: boolean | undefined;

/** A tool that instruments our source makes functions refer to names that a copy cannot see. */
function canCopyFunctions(): boolean {
  const double = (n: number) => n + n;
  try {
    return generate<typeof double>(`${double}`)?.(2) === 4;
  } catch {
    return false;
  }
}

/**
 * A copy of `loop` that only ever meets arrays of these types: a loop that meets many turns several
 * times slower. `loop` must use nothing but its parameters and globals, and define no function.
 * Where the host forbids generated code, this is `loop` itself.
 */
export function specialised<L extends Loop>(loop: L, ...arrays: NumberArray[]): L {
  if (!tuning.generateCode) return loop;
  copiesWork ??= canCopyFunctions();
  if (!copiesWork) return loop;
  const lanes = arrays.reduce((lanes, array) => lanes * LANES.length + laneOf(array), 0);
  const byLanes = cached(copies, loop, () => []);
  byLanes[lanes] ??= generate<Loop>(`${loop}`, `${lanes} ${loop}`) ?? loop;
  return byLanes[lanes] as L;
}
