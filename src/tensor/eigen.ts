const MAXIMUM_SWEEPS = 50;

/**
 * Eigenvalues, in descending order, and unit eigenvectors of a small symmetric matrix, by Jacobi rotations.
 * Row i of `vectors` belongs to `values[i]`. `matrix` is overwritten.
 */
export function symmetricEigen(matrix: Float64Array, values: Float64Array, vectors: Float64Array): void {
  const order = values.length;
  vectors.fill(0);
  for (let i = 0; i < order; i++) vectors[order * i + i] = 1;
  for (let sweep = 0, rotated = true; rotated && sweep < MAXIMUM_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < order; p++) {
      for (let q = p + 1; q < order; q++) rotated = annihilate(matrix, vectors, order, p, q) || rotated;
    }
  }
  for (let i = 0; i < order; i++) values[i] = matrix[order * i + i];
  sortDescending(values, vectors);
}

/** Applies the Jacobi rotation that clears entry (p, q). Returns false if that entry was negligible already. */
function annihilate(a: Float64Array, vectors: Float64Array, order: number, p: number, q: number): boolean {
  const offDiagonal = a[order * p + q];
  const first = a[order * p + p];
  const second = a[order * q + q];
  if (Math.abs(offDiagonal) <= 1e-17 * (Math.abs(first) + Math.abs(second))) return false;
  const cotangent = (second - first) / (2 * offDiagonal);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const sine = tangent * cosine;
  for (let k = 0; k < order; k++) rotatePair(a, order * k + p, order * k + q, cosine, sine);
  for (let k = 0; k < order; k++) {
    rotatePair(a, order * p + k, order * q + k, cosine, sine);
    rotatePair(vectors, order * p + k, order * q + k, cosine, sine);
  }
  a[order * p + q] = 0;
  a[order * q + p] = 0;
  return true;
}

function rotatePair(array: Float64Array, i: number, j: number, cosine: number, sine: number): void {
  const first = array[i];
  array[i] = cosine * first - sine * array[j];
  array[j] = sine * first + cosine * array[j];
}

function sortDescending(values: Float64Array, vectors: Float64Array): void {
  const order = values.length;
  for (let i = 0; i < order; i++) {
    for (let j = i + 1; j < order; j++) {
      if (values[j] <= values[i]) continue;
      swap(values, i, j);
      for (let k = 0; k < order; k++) swap(vectors, order * i + k, order * j + k);
    }
  }
}

function swap(array: Float64Array, i: number, j: number): void {
  const first = array[i];
  array[i] = array[j];
  array[j] = first;
}
