// The fields of each element as linear functions of position, fitted to its points. They give values on its faces, and
// slopes that do not smear a jump between two elements.

import type { Section } from '../../model/sections.js';
import { ruleOf, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { nodalWeights } from '../../space/element-type.js';
import { contract3, invert3, trace3 } from '../../tensor/dense.js';
import { difference, mix, type Vector3 } from '../../tensor/vector.js';
import { toMatrix } from '../../tensor/voigt.js';
import { ElementFields, type FieldPoint } from './element-fields.js';
import { InelasticStretch } from './inelastic-stretch.js';
import type { NodalAverages } from './nodal-averages.js';

// The places of the fields in a row. Tensors have nine entries, in global axes.
export const [STRESS, STRAIN] = [0, 9];
/** The strain of heating and of initial stresses, which the input gives. */
export const GIVEN_STRAIN = 18;
/** That and the plastic strain of the initial state, which are all there without the crack's loads. */
export const IMPOSED_STRAIN = 27;
/** The strain ε − S σ and the work W − ½ σ : S σ that are not elastic. */
export const [INELASTIC_STRAIN, INELASTIC_WORK] = [36, 45];
export const WORK = 46;
/** The two constants a = (1 + ν)/E and b = ν/E of the compliance: S σ = a σ − b (tr σ) I. */
export const COMPLIANCE = 47;
/** The stress that works on the inelastic strain. It differs from `STRESS` only in finite strain. */
export const CONJUGATE_STRESS = 49;
/** The compliance by which the inelastic strain was split off. It differs only at elastic strains above 1. */
export const SPLIT_COMPLIANCE = 58;
const WIDTH = 60;

export const tensorAt = (row: Float64Array, at: number): Float64Array => row.slice(at, at + 9);

/** Returns a t − b (tr t) I. */
export const isotropic = (a: number, b: number, t: Float64Array): Float64Array =>
  t.map((value, k) => a * value - (k % 4 === 0 ? b * trace3(t) : 0));

export class LinearFit {
  readonly mean = new Float64Array(WIDTH);
  readonly volume: number;
  private readonly centre: Vector3;
  private readonly slopes = new Float64Array(3 * WIDTH);

  /** Fits rows by least squares. Fewer than four points give constants. */
  constructor(points: readonly FieldPoint[], positions: readonly Vector3[], rows: readonly Float64Array[]) {
    const { mean, slopes } = this;
    this.volume = points.reduce((sum, { volume }) => sum + volume, 0);
    const shares = points.map(({ volume }) => volume / this.volume);
    this.centre = positions.reduce((sum, position, p) => mix(1, sum, shares[p], position), [0, 0, 0]);
    for (const [p, row] of rows.entries()) for (let k = 0; k < WIDTH; k++) mean[k] += shares[p] * row[k];
    if (points.length < 4) return;
    const offsets = positions.map((position) => difference(position, this.centre));
    const [moments, inverse] = [new Float64Array(9), new Float64Array(9)];
    for (const [p, offset] of offsets.entries())
      for (let k = 0; k < 9; k++) moments[k] += shares[p] * offset[(k / 3) | 0] * offset[k % 3];
    invert3(moments, inverse);
    for (const [p, [x, y, z]] of offsets.entries()) {
      for (let j = 0; j < 3; j++) {
        const weight = shares[p] * (inverse[3 * j] * x + inverse[3 * j + 1] * y + inverse[3 * j + 2] * z);
        for (let k = 0; k < WIDTH; k++) slopes[3 * k + j] += weight * (rows[p][k] - mean[k]);
      }
    }
  }

  at(position: Vector3): Float64Array {
    const row = this.slopeAlong(difference(position, this.centre));
    for (let k = 0; k < WIDTH; k++) row[k] += this.mean[k];
    return row;
  }

  slopeAlong([x, y, z]: Vector3): Float64Array {
    const { slopes } = this;
    const row = new Float64Array(WIDTH);
    for (let k = 0; k < WIDTH; k++) row[k] = slopes[3 * k] * x + slopes[3 * k + 1] * y + slopes[3 * k + 2] * z;
    return row;
  }
}

/** The fits for one committed state. Each is made when it is first needed. */
export class ElementFits {
  private readonly fields = new Map<Section, ElementFields>();
  private readonly weights = new Map<Section, Float64Array[]>();
  private readonly fits = new Map<number, LinearFit>();
  private readonly stretch = new InelasticStretch();

  constructor(private readonly nodal: NodalAverages) {}

  of(element: number): LinearFit {
    return cached(this.fits, element, () => {
      const { solution, states } = this.nodal;
      const section = solution.model.mesh.sectionAt(element);
      const fields = cached(this.fields, section, () => new ElementFields(states, section, { withStrain: true }));
      const { points } = fields.select(element);
      return new LinearFit(
        points,
        points.map((point) => fields.position(point)),
        points.map((_, p) => this.rowAt(fields, p)),
      );
    });
  }

  private rowAt({ element, section, nodes, points }: ElementFields, p: number): Float64Array {
    const { temperatures, model, discretization } = this.nodal.solution;
    const { stress, cauchyStress, strain, work, volumeRatio } = points[p];
    const material = discretization.cache.material(section, element, p);
    const weights = cached(this.weights, section, () => nodalWeights(typeOf(section), ruleOf(section)))[p];
    const interpolate = (field: ArrayLike<number>): number =>
      weights.reduce((sum, weight, a) => sum + weight * (field[nodes[a]] ?? 0), 0);
    const start = interpolate(model.initial.data.temperatures);
    const now = interpolate(temperatures.nodal) + temperatures.element[element];

    const [heated, unheated] = [new Float64Array(6), new Float64Array(6)];
    const own = model.mesh.data.expansion.subarray(6 * element, 6 * element + 6);
    if (own.length > 0 && !Number.isNaN(own[0])) heated.set(own.map((alpha) => alpha * (now - start)));
    else if (now !== start) {
      material.thermalStrain(now, heated);
      material.thermalStrain(start, unheated);
    }
    const [thermal, initial] = [new Float64Array(9), new Float64Array(9)];
    toMatrix(
      heated.map((value, i) => value - unheated[i]),
      0,
      0.5,
      thermal,
    );
    if (model.initial.data.stresses.length > 0) toMatrix(model.initial.data.stresses, 6 * element, 1, initial);

    const [normal, lame] = material.elasticStiffness(now);
    const a = 1 / (normal - lame);
    const b = (a * lame) / (normal + 2 * lame);
    const elastic = isotropic(a, b, cauchyStress);
    const given = isotropic(a, b, initial).map((value, k) => thermal[k] - value);
    const inelastic = strain.map((value, k) => value - elastic[k]);
    // The plastic strain of the initial state is not kept, but it is all that the elastic strain leaves over.
    const hasFlowedBefore = (this.nodal.states.initialWork(element)?.[p] ?? 0) > 0;
    const row = new Float64Array(WIDTH);
    row.set(stress, STRESS);
    row.set(strain, STRAIN);
    row.set(given, GIVEN_STRAIN);
    row.set(hasFlowedBefore ? inelastic : given, IMPOSED_STRAIN);
    row.set(inelastic, INELASTIC_STRAIN);
    row[INELASTIC_WORK] = work - contract3(cauchyStress, elastic) / 2;
    row[WORK] = work * volumeRatio;
    row.set([a, b], COMPLIANCE);
    row.set([a, b], SPLIT_COMPLIANCE);
    row.set(stress, CONJUGATE_STRESS);
    if (section.finiteStrain && model.data.conventions.finiteStrainVariation) this.splitFiniteStrain(points[p], row);
    return row;
  }

  /** Puts the measures of finite strain in the place of the inelastic ones of a row. */
  private splitFiniteStrain({ cauchyStress, deformation, volumeRatio }: FieldPoint, row: Float64Array): void {
    const kirchhoff = cauchyStress.map((value) => volumeRatio * value);
    const linear = isotropic(row[COMPLIANCE], row[COMPLIANCE + 1], kirchhoff);
    // The split holds for any compliance. That of a rubber at rest could give strains whose exponentials lose all digits.
    const share = 1 / Math.max(1, Math.sqrt(contract3(linear, linear)));
    const elastic = linear.map((value) => share * value);
    this.stretch.find(deformation, kirchhoff, elastic);
    row.set(this.stretch.strain, INELASTIC_STRAIN);
    row.set(this.stretch.stress, CONJUGATE_STRESS);
    row[INELASTIC_WORK] = row[WORK] - contract3(kirchhoff, elastic) / 2;
    row[SPLIT_COMPLIANCE] *= share;
    row[SPLIT_COMPLIANCE + 1] *= share;
  }
}
