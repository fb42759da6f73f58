/** Λ_il = e_ljk Z_ij,k from the gradient of Z as [component][axis]. Nye's tensor is −Λ. */
export function curl(gradient: Float64Array, result: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) {
    for (let l = 0; l < 3; l++) {
      const j = (l + 1) % 3;
      const k = (l + 2) % 3;
      result[3 * i + l] = gradient[9 * i + 3 * j + k] - gradient[9 * i + 3 * k + j];
    }
  }
  return result;
}
