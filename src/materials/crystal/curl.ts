/**
 * Λ_il = e_ljk Z_ij,k from the gradient of Z over the undeformed body, as [component][axis]. `rotation` turns the axes
 * of that gradient to those of Z's second index. Nye's tensor is −Λ.
 */
export function curl(gradient: Float64Array, rotation: Float64Array, result: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) {
    for (let l = 0; l < 3; l++) {
      const j = (l + 1) % 3;
      const k = (l + 2) % 3;
      let sum = 0;
      for (let m = 0; m < 3; m++)
        sum += gradient[9 * i + 3 * j + m] * rotation[3 * k + m] - gradient[9 * i + 3 * k + m] * rotation[3 * j + m];
      result[3 * i + l] = sum;
    }
  }
  return result;
}
