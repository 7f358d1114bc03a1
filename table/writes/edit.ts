import type { Frame } from "../../columns/storage/frame.ts";
import type { Change } from "../changes/commit.ts";

/** A write that is worked out, but not yet part of the table. */
export interface Edit {
  readonly frame: Frame;
  /** Called only if there is a listener. */
  describe(): Change;
  /** Set if it cannot make two keys equal, so that key indexes may catch up later. */
  readonly keepsKeysApart?: boolean;
}
