import { type MaterialDefinition, modelOf, stateOf, stateSizeOf } from '../../model/materials.js';
import { cached } from '../../parallel/cached.js';
import type { Solution } from '../../problem/solution.js';
import { symmetricEigen } from '../../tensor/eigen.js';
import { misesStress, toMatrix } from '../../tensor/voigt.js';
import { MATERIAL_STATE, STRESS } from '../../terms/elements/layout.js';

interface Reading {
  /** The buffers for the state of a point, and for the values that the material reports of it. */
  readonly state: Float64Array;
  readonly report: Float64Array;
  readonly strainColumn: number;
  readonly strainScale: number;
  /** The index of the porosity in the material's state, or −1 if it has none. */
  readonly porosityAt: number;
}

function readingOf(definition: MaterialDefinition): Reading {
  const { statesFile, plasticStrainColumn: strainColumn = 0, plasticStrainScale = 1 } = modelOf(definition);
  const variables = stateOf(definition);
  const index = variables.findIndex(({ name }) => name === 'porosity');
  const porosityAt = index < 0 ? -1 : variables.slice(0, index).reduce((sum, { size }) => sum + size, 0);
  return {
    state: new Float64Array(stateSizeOf(definition)),
    report: new Float64Array(3 + statesFile.columns.length),
    strainColumn,
    strainScale: plasticStrainScale,
    porosityAt,
  };
}

/** Plain means over the points of one solid element at a time. */
export class ElementMeans {
  /** The mean stress tensor, in the unrotated frame. */
  readonly stress = new Float64Array(6);
  /** The mean of the points' Mises stresses. */
  mises = 0;
  plasticStrain = 0;
  /** The largest of the points' plastic strains, which is no mean. */
  largestPlasticStrain = 0;
  flowStress = 0;
  porosity = 0;
  private readonly readings = new Map<MaterialDefinition, Reading>();
  private readonly pointStress = new Float64Array(6);
  private readonly matrix = new Float64Array(9);
  private readonly principal = new Float64Array(3);
  private readonly directions = new Float64Array(9);

  constructor(private readonly solution: Solution) {}

  read(element: number): this {
    const { solution, stress, pointStress } = this;
    const { section, pointCount, recordSize } = solution.blockOf(element);
    const definition = solution.model.data.materials.definitions[section.material];
    const { state, report, strainColumn, strainScale, porosityAt } = cached(this.readings, definition, () =>
      readingOf(definition),
    );
    const records = solution.recordsOf(element);
    stress.fill(0);
    this.mises = this.plasticStrain = this.largestPlasticStrain = this.flowStress = this.porosity = 0;
    for (let p = 0, record = 0; p < pointCount; p++, record += recordSize) {
      for (let i = 0; i < state.length; i++) state[i] = records[record + MATERIAL_STATE + i];
      solution.discretization.cache.material(section, element, p).report(state, report);
      for (let i = 0; i < 6; i++) {
        pointStress[i] = records[record + STRESS + i];
        stress[i] += pointStress[i] / pointCount;
      }
      this.mises += misesStress(pointStress) / pointCount;
      this.plasticStrain += (strainScale * report[strainColumn]) / pointCount;
      this.largestPlasticStrain = Math.max(this.largestPlasticStrain, strainScale * report[strainColumn]);
      this.flowStress += report[1] / pointCount;
      if (porosityAt >= 0) this.porosity += records[record + MATERIAL_STATE + porosityAt] / pointCount;
    }
    return this;
  }

  largestPrincipalStress(): number {
    toMatrix(this.stress, 0, 1, this.matrix);
    symmetricEigen(this.matrix, this.principal, this.directions);
    return this.principal[0];
  }
}
