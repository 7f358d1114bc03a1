import { keyOfFile } from "./paths.ts";

/** For each file in use, the end of the last work in its queue. These never reject. */
const lastTurns = new Map<string, Promise<void>>();

/** Runs `work` once all that was asked for `file` before has ended, well or badly. */
export function inTurn<T>(file: string, work: () => Promise<T>): Promise<T> {
  const key = keyOfFile(file);
  const previous = lastTurns.get(key) ?? Promise.resolve();
  const result = previous.then(work);
  const leave = () => {
    if (lastTurns.get(key) === turn) lastTurns.delete(key);
  };
  const turn: Promise<void> = result.then(leave, leave);
  lastTurns.set(key, turn);
  return result;
}
