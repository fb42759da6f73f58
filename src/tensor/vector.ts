export type Vector3 = readonly [number, number, number];

export function cross(a: Vector3, b: Vector3): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function length(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

/** a u + b v */
export function mix(a: number, u: Vector3, b: number, v: Vector3): Vector3 {
  return [a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2]];
}

export const difference = (a: Vector3, b: Vector3): Vector3 => mix(1, a, -1, b);

export const unit = (a: Vector3): Vector3 => mix(1 / length(a), a, 0, a);

/** The three values of a node in a nodal field. */
export const vectorAt = (field: ArrayLike<number>, node: number): Vector3 => [
  field[3 * node],
  field[3 * node + 1],
  field[3 * node + 2],
];

export function weightedSum(weights: readonly number[], vectors: readonly Vector3[]): Vector3 {
  return vectors.reduce((sum, vector, k) => mix(1, sum, weights[k], vector), [0, 0, 0]);
}
