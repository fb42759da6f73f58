/**
 * A Mises surface, √(3/2) |s − α| = Y, with Y = `initialRadius` + `slope` × one of the state variables. The entries are
 * places in the state.
 */
export interface MisesSurface {
  readonly initialRadius: number;
  readonly slope: number;
  readonly hardeningEntry: number;
  /** The entry to which an elastic step writes Y, and the one that it clears. */
  readonly radiusEntry: number;
  readonly yieldingEntry: number;
  /** Where the back stress α begins, or −1 if there is none. */
  readonly backStressEntry: number;
}

/**
 * The stresses within which a material follows Hooke's isotropic law with constant moduli, and its work is that of the
 * trapezoidal rule. Most points of most models lie there, and the elements update them without calling the material.
 */
export interface ElasticRange {
  readonly bulk: number;
  readonly shear: number;
  /** A material that never yields has no surface. */
  readonly surface: MisesSurface | undefined;
}
