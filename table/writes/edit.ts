import type { Frame } from "../../columns/storage/frame.ts";
import type { Change } from "../changes/commit.ts";

/** Gives the `values` of a change, for a frame of just those. */
export type Speller = (values: Frame) => Record<string, unknown[]>;

/** A write that is worked out, but not yet part of the table. */
export interface Edit {
  readonly frame: Frame;
  /** Called only if there is a listener or a journal. */
  describe(spell: Speller): Change | Change[];
  /** Set if it cannot make two keys equal, so that key indexes may catch up later. */
  readonly keepsKeysApart?: boolean;
}
