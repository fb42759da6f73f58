// An orientation is the matrix g, row by row, that takes the components of a vector from the sample to the crystal.

export type Convention = 'kocks' | 'bunge';

const TURN = 2 * Math.PI;

/** Returns g for three Euler angles in radians. Kocks' (ψ, θ, φ) are Bunge's (ψ + 90°, θ, 90° − φ). */
export function orientationOf(convention: Convention, [first, tilt, last]: Iterable<number>): number[] {
  const [phi1, phi2] = convention === 'kocks' ? [first + TURN / 4, TURN / 4 - last] : [first, last];
  const [c1, c, c2] = [phi1, tilt, phi2].map(Math.cos);
  const [s1, s, s2] = [phi1, tilt, phi2].map(Math.sin);
  return [
    ...[c1 * c2 - s1 * s2 * c, s1 * c2 + c1 * s2 * c, s2 * s],
    ...[-c1 * s2 - s1 * c2 * c, -s1 * s2 + c1 * c2 * c, c2 * s],
    ...[s1 * s, -c1 * s, c],
  ];
}

/**
 * Returns the Euler angles of g, in radians from 0 up. Without a tilt only the sum or difference of the other two
 * matters, and Bunge's last angle is then 0.
 */
export function anglesOf(convention: Convention, g: ArrayLike<number>): number[] {
  const sine = Math.hypot(g[6], g[7]);
  const [phi1, phi2] = sine > 1e-9 ? [Math.atan2(g[6], -g[7]), Math.atan2(g[2], g[5])] : [Math.atan2(g[1], g[0]), 0];
  const [first, last] = convention === 'kocks' ? [phi1 - TURN / 4, TURN / 4 - phi2] : [phi1, phi2];
  return [(first + 2 * TURN) % TURN, Math.atan2(sine, g[8]), (last + 2 * TURN) % TURN];
}

/** Scatters the bits of a 32-bit number. */
function scramble(value: number): number {
  let bits = value + 0x9e3779b9;
  for (const factor of [0x85ebca6b, 0xc2b2ae35]) bits = Math.imul(bits ^ (bits >>> 15), factor);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/**
 * Returns an orientation drawn uniformly from all rotations. It depends on the three arguments alone, so a seed always
 * gives the same grains.
 */
export function randomOrientation(seed: number, element: number, grain: number): number[] {
  const key = scramble(scramble(seed) ^ element);
  const [a, b, c] = [0, 1, 2].map((k) => (scramble(scramble(3 * grain + k) ^ key) + 0.5) / 2 ** 32);
  return orientationOf('bunge', [TURN * a, Math.acos(1 - 2 * b), TURN * c]);
}
