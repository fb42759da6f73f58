import type { Regularization } from '../../model/growth.js';

/**
 * Returns the damage of an element that has slid by `u` since it met its criterion. `stress` is its largest principal
 * stress at that moment.
 */
export function regularizedDamage(law: Regularization, u: number, stress: number, startsFromZero: boolean): number {
  const final = law.type === 2 ? (law.gf * (law.m + 1)) / (law.m * stress) : law.uf;
  const share = u / final;
  if (!(final > 0) || share >= 1) return 1;
  if (law.type === 2) return (stress * u * (1 - share ** law.m / (law.m + 1))) / law.gf;
  if (law.type === 3) {
    // WARP3D has β in place of 1, so that its damage jumps at the onset.
    const top = startsFromZero ? 1 : law.beta;
    return (top - Math.exp(-law.beta * share)) / (top - Math.exp(-law.beta));
  }
  const next = law.points.findIndex(([x]) => x > share);
  if (next <= 0) return law.points.at(next)?.[1] ?? 1;
  const [[x0, y0], [x1, y1]] = law.points.slice(next - 1);
  return y0 + ((y1 - y0) * (share - x0)) / (x1 - x0);
}
