export interface Hint {
  /** What is wrong, and where. The same one is given once. */
  place: string;
  text: string;
  /** Whether the mistake is one that a line of Scala or Python makes when it is read as TypeScript. */
  isForeign?: boolean;
}
