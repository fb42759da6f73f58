import type { ElasticRange } from './elastic-range.js';
import type { Grains } from './grains.js';
import type { MaterialPoint, UpdateFailure } from './point.js';

export interface InitialConditions {
  /** The element's number, as the user knows it. */
  readonly element: number;
  readonly stress: ArrayLike<number>;
  /** The three material axes, one after the other. Default: the global ones. */
  readonly axes?: readonly number[];
  /** The matrix from the sample to the crystal, where the mesh has one. */
  readonly orientation?: ArrayLike<number>;
}

/** A material with its constants bound. Each thread has its own, so it may keep scratch space but no history. */
export interface Material {
  readonly density: number;
  readonly takesDeformation?: boolean;
  /**
   * Whether the material reads `stretch` of a point. Its tangent is then that of the Jaumann rate of the Kirchhoff
   * stress, divided by J.
   */
  readonly takesStretch?: boolean;
  /** Whether `elasticStiffness` is only a mean over directions. */
  readonly hasAnisotropicElasticity?: boolean;
  /** Whether the elasticity is isotropic, and `update` sets every tangent through radial-tangent.ts. */
  readonly hasRadialTangent?: boolean;
  /** Only a material that `hasRadialTangent` may have this. Whether it does must not depend on a graded property. */
  readonly elasticRange?: ElasticRange;
  /** The staged update of a polycrystal, which the elements use in place of `update`. */
  readonly grains?: Grains;
  /** Returns the form of a cohesive law for pure opening, if the law has one. */
  withoutShear?(): Material;
  /**
   * Sets the state variables that do not start at zero. Throws a `PropertyError` if the material cannot take the
   * initial stress.
   */
  initialize?(state: Float64Array, conditions: InitialConditions): void;
  /** The 6×6 elastic stiffness, which is only valid until the next call. */
  elasticStiffness(temperature: number): Float64Array;
  /** The stiffness in unloading, for a material in which it depends on the state. Only valid until the next call. */
  unloadingStiffness?(point: MaterialPoint): Float64Array;
  /** Writes the strain of free expansion from temperature zero. */
  thermalStrain(temperature: number, strain: Float64Array): void;
  update(point: MaterialPoint): UpdateFailure | undefined;
  /** Writes c1, c2 and c3 of the stress output, and then the columns of the model's `states` file. */
  report(state: Float64Array, values: Float64Array): void;
}
