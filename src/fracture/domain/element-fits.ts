// The fields of each element as linear functions of position, fitted to its points. They give values on its faces, and
// slopes that do not smear a jump between two elements.

import type { Material } from '../../materials/core/material.js';
import type { Section } from '../../model/sections.js';
import { ruleOf, typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import { nodalWeights } from '../../space/element-type.js';
import { contract3, trace3 } from '../../tensor/dense.js';
import { toMatrix } from '../../tensor/voigt.js';
import { ElementFields, type FieldPoint } from './element-fields.js';
import { InelasticStretch } from './inelastic-stretch.js';
import { LinearFit } from './linear-fit.js';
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

/** Writes a t − b (tr t) I, and returns it. `result` may be `t`. */
export function isotropic(a: number, b: number, t: Float64Array, result: Float64Array): Float64Array {
  const mean = b * trace3(t);
  for (let k = 0; k < 9; k++) result[k] = a * t[k];
  for (let k = 0; k < 9; k += 4) result[k] -= mean;
  return result;
}

function put(tensor: Float64Array, row: Float64Array, first: number): void {
  for (let k = 0; k < 9; k++) row[first + k] = tensor[k];
}

function interpolate(weights: Float64Array, nodes: Int32Array, field: ArrayLike<number>): number {
  let sum = 0;
  if (field.length > 0) for (let a = 0; a < weights.length; a++) sum += weights[a] * (field[nodes[a]] ?? 0);
  return sum;
}

/** What serves the elements of one section in turn. `weights` interpolate the nodes' temperatures at each point. */
interface SectionWorkspace {
  readonly fields: ElementFields;
  readonly weights: readonly Float64Array[];
  readonly rows: readonly Float64Array[];
}

/** The fits for one committed state. Each is made when it is first needed. */
export class ElementFits {
  private readonly workspaces = new Map<Section, SectionWorkspace>();
  private readonly fits = new Map<number, LinearFit>();
  private readonly stretch = new InelasticStretch();
  private readonly heated = new Float64Array(6);
  private readonly unheated = new Float64Array(6);
  private readonly given = new Float64Array(9);
  private readonly elastic = new Float64Array(9);
  private readonly scratch = new Float64Array(9);

  constructor(private readonly nodal: NodalAverages) {}

  of(element: number): LinearFit {
    return this.fits.get(element) ?? this.fit(element);
  }

  private fit(element: number): LinearFit {
    const { solution, states } = this.nodal;
    const section = solution.model.mesh.sectionAt(element);
    const workspace = cached(this.workspaces, section, () => {
      const weights = nodalWeights(typeOf(section), ruleOf(section));
      const rows = weights.map(() => new Float64Array(WIDTH));
      return { fields: new ElementFields(states, section, { withStrain: true }), weights, rows };
    });
    const { fields, rows } = workspace;
    const { points } = fields.select(element);
    for (let p = 0; p < points.length; p++) this.fillRow(workspace, p);
    const positions = points.map((point) => fields.position(point));
    const fit = new LinearFit(
      points.map(({ volume }) => volume),
      positions,
      rows,
      WIDTH,
    );
    this.fits.set(element, fit);
    return fit;
  }

  private fillRow({ fields, weights, rows }: SectionWorkspace, p: number): void {
    const { element, section, nodes, points } = fields;
    const { temperatures, model, discretization } = this.nodal.solution;
    const { stress, cauchyStress, strain, work, volumeRatio } = points[p];
    const { given, elastic, scratch } = this;
    const material = discretization.cache.material(section, element, p);
    const start = interpolate(weights[p], nodes, model.initial.data.temperatures);
    const now = interpolate(weights[p], nodes, temperatures.nodal) + temperatures.element[element];
    const stiffness = material.elasticStiffness(now);
    const a = 1 / (stiffness[0] - stiffness[1]);
    const b = (a * stiffness[1]) / (stiffness[0] + 2 * stiffness[1]);

    this.findThermalStrain(element, material, start, now, given);
    if (model.initial.data.stresses.length > 0) {
      toMatrix(model.initial.data.stresses, 6 * element, 1, scratch);
      isotropic(a, b, scratch, scratch);
      for (let k = 0; k < 9; k++) given[k] -= scratch[k];
    }
    isotropic(a, b, cauchyStress, elastic);
    const inelastic = scratch;
    for (let k = 0; k < 9; k++) inelastic[k] = strain[k] - elastic[k];
    // The plastic strain of the initial state is not kept, but it is all that the elastic strain leaves over.
    const hasFlowedBefore = (this.nodal.states.initialWork(element)?.[p] ?? 0) > 0;
    const row = rows[p];
    put(stress, row, STRESS);
    put(strain, row, STRAIN);
    put(given, row, GIVEN_STRAIN);
    put(hasFlowedBefore ? inelastic : given, row, IMPOSED_STRAIN);
    put(inelastic, row, INELASTIC_STRAIN);
    put(stress, row, CONJUGATE_STRESS);
    row[INELASTIC_WORK] = work - contract3(cauchyStress, elastic) / 2;
    row[WORK] = work * volumeRatio;
    row[COMPLIANCE] = row[SPLIT_COMPLIANCE] = a;
    row[COMPLIANCE + 1] = row[SPLIT_COMPLIANCE + 1] = b;
    if (section.finiteStrain && model.data.conventions.finiteStrainVariation) this.splitFiniteStrain(points[p], row);
  }

  private findThermalStrain(
    element: number,
    material: Material,
    start: number,
    now: number,
    strain: Float64Array,
  ): void {
    const { heated, unheated } = this;
    const { expansion } = this.nodal.solution.model.mesh.data;
    for (let i = 0; i < 6; i++) heated[i] = unheated[i] = 0;
    if (expansion.length > 6 * element && !Number.isNaN(expansion[6 * element]))
      for (let i = 0; i < 6; i++) heated[i] = expansion[6 * element + i] * (now - start);
    else if (now !== start) {
      material.thermalStrain(now, heated);
      material.thermalStrain(start, unheated);
    }
    for (let i = 0; i < 6; i++) heated[i] -= unheated[i];
    toMatrix(heated, 0, 0.5, strain);
  }

  /** Puts the measures of finite strain in the place of the inelastic ones of a row. */
  private splitFiniteStrain({ cauchyStress, deformation, volumeRatio }: FieldPoint, row: Float64Array): void {
    const { scratch: kirchhoff, elastic } = this;
    for (let k = 0; k < 9; k++) kirchhoff[k] = volumeRatio * cauchyStress[k];
    isotropic(row[COMPLIANCE], row[COMPLIANCE + 1], kirchhoff, elastic);
    // The split holds for any compliance. That of a rubber at rest could give strains whose exponentials lose all digits.
    const share = 1 / Math.max(1, Math.sqrt(contract3(elastic, elastic)));
    for (let k = 0; k < 9; k++) elastic[k] *= share;
    this.stretch.find(deformation, kirchhoff, elastic);
    put(this.stretch.strain, row, INELASTIC_STRAIN);
    put(this.stretch.stress, row, CONJUGATE_STRESS);
    row[INELASTIC_WORK] = row[WORK] - contract3(kirchhoff, elastic) / 2;
    row[SPLIT_COMPLIANCE] *= share;
    row[SPLIT_COMPLIANCE + 1] *= share;
  }
}
