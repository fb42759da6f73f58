/** The unknowns of a problem, as a procedure sees them. Only a space knows what an equation stands for. */
export interface Space {
  readonly equationCount: number;
  dot(a: Float64Array, b: Float64Array): number;
  /** Returns the equation at which a vector has its largest magnitude. */
  largestEntry(vector: Float64Array): number;
  /** Names an equation for a message, as in "node 7 in direction X (u), at (0, 1, 0)". */
  describe(equation: number): string;
}
