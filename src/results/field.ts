/** Rows of `width` numbers, one after another. */
export interface Field {
  readonly width: number;
  readonly values: Float64Array;
}
