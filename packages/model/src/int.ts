/** An index or a count, which is a 32-bit integer in a compiled kernel. */
export type Int = number;
