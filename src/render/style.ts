import type { ChalkInstance } from "chalk";

/** What text is laid out for. */
export interface Style {
  /** In terminal columns. A Chinese character takes two. */
  width: number;
  /** The most rows of a value to show, if not the usual number. */
  rows?: number;
  paint: ChalkInstance;
}
