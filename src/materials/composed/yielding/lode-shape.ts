/**
 * G = a cos(⅓ arccos(b cos 3φ) − cπ/6) (Panteghini et al. 2025, equation 15), with φ = 0 in uniaxial tension. The surface
 * q G = k is convex for 0 ≤ b ≤ 1 and 0 ≤ c ≤ 2, and smooth for b < 1.
 */
export class LodeShape {
  /** G, η = G′/G and η′ at the last angle. */
  value = 0;
  slope = 0;
  curvature = 0;

  constructor(
    private readonly a: number,
    private readonly b: number,
    private readonly c: number,
  ) {}

  evaluate(angle: number): number {
    const { a, b, c } = this;
    const cosine = b * Math.cos(3 * angle);
    const sine = b * Math.sin(3 * angle);
    const root = Math.sqrt((1 - b) * (1 + b) + sine * sine);
    const inner = Math.atan2(root, cosine) / 3 - (c * Math.PI) / 6;
    const turning = sine / root;
    const tangent = Math.tan(inner);
    this.value = a * Math.cos(inner);
    this.slope = -tangent * turning;
    this.curvature = -(1 + tangent * tangent) * turning * turning - (3 * tangent * cosine * (1 - b * b)) / root ** 3;
    return this.value;
  }
}
