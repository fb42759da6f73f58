// Finds hourglass modes that spoil a result.
//
// Such a mode stretches the fibres of an element between its integration points, and not at them. So the strain at other
// points is compared with what the element's own points would give there. Only the stretch along the element's three axes
// counts, since a reduced rule is meant to pass over the shear that bending brings.

import { gatherNodal } from '../mesh/gather.js';
import type { Section } from '../model/sections.js';
import { ruleOf, typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import { describePosition } from '../space/nodal-space.js';
import { contract } from '../tensor/voigt.js';
import { canHourglass } from '../terms/elements/layout.js';
import type { Formulation } from '../terms/elements/working-element.js';
import { GEOMETRY_ONLY } from '../terms/elements/working-element.js';
import { ContinuumElement } from '../terms/solid/continuum.js';
import type { Solution } from './solution.js';

/** A hidden stretch spoils a result if it exceeds this share of the largest strain in any such element. */
const NOTABLE_SHARE = 0.15;
/** Below this it may be round-off, as after unloading. */
const LEAST_STRETCH = 1e-8;

/**
 * An element whose Jacobian falls below this share of its largest value is collapsed or has quarter points. It stands at a
 * crack front, where the strain is singular and no polynomial follows it.
 */
const SINGULAR_SHARE = 0.25;

function isSingular(volumes: Float64Array): boolean {
  let [least, most] = [volumes[0], volumes[0]];
  for (let point = 1; point < volumes.length; point++) {
    least = Math.min(least, volumes[point]);
    most = Math.max(most, volumes[point]);
  }
  return least < SINGULAR_SHARE * most;
}

/** Measures the elements of one section. */
class HourglassGauge {
  /** The root mean squares, in the last element, of the strain at its points and of the stretch that they miss. */
  strain = 0;
  hiddenStretch = 0;
  private readonly element: ContinuumElement;
  private readonly formulation: Formulation;
  private readonly ownCount: number;
  /** For each further point, the weights that interpolate to it from the element's own. */
  private readonly interpolation: readonly number[][];
  private readonly centreSlopes: readonly (readonly number[])[];

  constructor(section: Section) {
    const { shape, massQuadrature } = typeOf(section);
    const rule = ruleOf(section);
    const points = [...rule.points, ...massQuadrature.points];
    this.element = new ContinuumElement(shape, { points, weights: points.map(() => 1) });
    this.formulation = { ...GEOMETRY_ONLY, finiteStrain: section.finiteStrain, withStretch: true };
    this.ownCount = rule.points.length;
    this.interpolation = massQuadrature.points.map((point) => {
      const values = shape.values(point);
      return rule.points.map((_, p) =>
        values.reduce((sum, value, node) => sum + value * rule.extrapolation[node][p], 0),
      );
    });
    const middle = (axis: number): number => points.reduce((sum, point) => sum + point[axis] / points.length, 0);
    this.centreSlopes = shape.derivatives([middle(0), middle(1), middle(2)]);
  }

  /** Returns false for an element that is singular, or too distorted to measure. */
  measure({ discretization: { layout, coordinates }, fields }: Solution, slot: number): boolean {
    const { element, formulation, ownCount } = this;
    const { entries, start } = layout.nodes;
    gatherNodal(coordinates, entries, start[slot], element.coordinates);
    if (element.findStrains(GEOMETRY_ONLY) >= 0) return false;
    if (isSingular(element.volumes)) return false;
    gatherNodal(
      fields.displacement,
      entries,
      start[slot],
      formulation.finiteStrain ? element.displacement : element.increment,
    );
    if (element.findStrains(formulation) >= 0) return false;
    // In finite strain the measure is U − I, which no rotation changes.
    const strains = formulation.finiteStrain ? element.stretches : element.strains;
    for (const strain of strains) {
      for (let i = 0; i < 3; i++) {
        if (formulation.finiteStrain) strain[i] -= 1;
        else strain[3 + i] /= 2;
      }
    }
    let squares = 0;
    for (let p = 0; p < ownCount; p++) squares += contract(strains[p], strains[p]);
    this.strain = Math.sqrt(squares / ownCount);
    for (let k = 0; k < this.interpolation.length; k++) {
      const weights = this.interpolation[k];
      const misfit = strains[ownCount + k];
      for (let p = 0; p < ownCount; p++) for (let i = 0; i < 6; i++) misfit[i] -= weights[p] * strains[p][i];
    }
    this.hiddenStretch = Math.max(
      this.stretchAlong(0, strains),
      this.stretchAlong(1, strains),
      this.stretchAlong(2, strains),
    );
    return true;
  }

  private stretchAlong(axis: number, misfits: readonly Float64Array[]): number {
    const { centreSlopes, ownCount } = this;
    const { coordinates } = this.element;
    let [x, y, z] = [0, 0, 0];
    for (let a = 0; a < centreSlopes.length; a++) {
      x += centreSlopes[a][axis] * coordinates[3 * a];
      y += centreSlopes[a][axis] * coordinates[3 * a + 1];
      z += centreSlopes[a][axis] * coordinates[3 * a + 2];
    }
    let squares = 0;
    for (let p = ownCount; p < misfits.length; p++) {
      const e = misfits[p];
      squares += (e[0] * x * x + e[1] * y * y + e[2] * z * z + 2 * (e[3] * x * y + e[4] * y * z + e[5] * x * z)) ** 2;
    }
    return Math.sqrt(squares / (misfits.length - ownCount)) / (x * x + y * y + z * z);
  }
}

export class HourglassCheck {
  private readonly gauges = new Map<Section, HourglassGauge>();

  constructor(private readonly solution: Solution) {}

  /** Returns a warning if hourglass modes spoil the committed displacements. */
  findWarning(): string | undefined {
    const { solution } = this;
    const { blocks, elementInSlot } = solution.discretization.layout;
    let [largestStrain, largestStretch, worst] = [0, LEAST_STRETCH, -1];
    for (const { section, first, end } of blocks.filter(canHourglass)) {
      const gauge = cached(this.gauges, section, () => new HourglassGauge(section));
      for (let slot = first; slot < end; slot++) {
        if (!solution.damage.isAlive(elementInSlot[slot]) || !gauge.measure(solution, slot)) continue;
        largestStrain = Math.max(largestStrain, gauge.strain);
        if (gauge.hiddenStretch > largestStretch) [largestStretch, worst] = [gauge.hiddenStretch, elementInSlot[slot]];
      }
    }
    if (worst < 0 || largestStretch <= NOTABLE_SHARE * largestStrain) return undefined;
    const { mesh } = solution.model;
    const place = `${mesh.elements.describe([worst])}, near ${describePosition(mesh.data.coordinates, mesh.nodesAt(worst))}`;
    return `hourglass modes spoil the displacements: ${place}, is stretched by ${largestStretch.toPrecision(2)} between its integration points, where the largest strain at such points is ${largestStrain.toPrecision(2)}; refine the mesh there, with more than one layer. A rule such as "order 14pt_rule" has no such modes, but is too stiff on a coarse mesh`;
  }
}
