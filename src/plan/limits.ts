/** Limits set well above real use, so that a slip is refused at once instead of exhausting memory or the stack. */

export const MOST_PARTITIONS = 1_000_000;

/** Operators that take a whole partition, such as `mapPartitions`, nest inside each other within a stage. */
export const DEEPEST_NESTING = 1000;
