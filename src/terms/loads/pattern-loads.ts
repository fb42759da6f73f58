import { addScaled } from '../../linear/vectors.js';
import { gatherNodal } from '../../mesh/gather.js';
import type { Multipliers } from '../../model/multipliers.js';
import { flowAt } from '../../model/piston.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Face } from '../../space/element-type.js';
import type { Vector3 } from '../../tensor/vector.js';
import { flowPressure } from '../pressure/piston-pressure.js';
import type { TermContext } from '../term.js';
import { FaceLoads } from './face-loads.js';
import { follows } from './following.js';
import type { DistributedLoad } from './resolved-patterns.js';
import { ResolvedPatterns } from './resolved-patterns.js';
import type { PatternSum } from './summed-patterns.js';

/** Turns multiples of the model's load patterns into nodal forces and temperatures. */
export class PatternLoads {
  private readonly patterns: ResolvedPatterns;
  private readonly faceLoads = new Map<Face, FaceLoads>();

  constructor(private readonly context: TermContext) {
    this.patterns = new ResolvedPatterns(context.discretization.model);
  }

  /**
   * Returns the nodal forces of a sum of patterns, but for those that have terms of their own. Loads on finite-strain
   * elements take the committed geometry, and loads on other elements the initial one.
   */
  force({ forces, distributed, pistons }: PatternSum, time: number): Float64Array {
    const { discretization, state } = this.context;
    const force = forces.slice();
    const add = (load: DistributedLoad, multiplier: number): void => {
      const own = discretization.model.mesh.nodesAt(load.element);
      const local = this.nodalForces(load, time, state.fields.displacement);
      for (let k = 0; k < local.length; k++) force[3 * own[(k / 3) | 0] + (k % 3)] += multiplier * local[k];
    };
    for (const load of distributed.values()) add(load, 1);
    for (const { load, multiplier } of pistons) add(load, multiplier);
    return force;
  }

  /** Returns the nodal forces of one element's own loads, or undefined if it has none. */
  forcesOn(
    element: number,
    multipliers: Multipliers,
    time: number,
    displacement: Float64Array,
  ): Float64Array | undefined {
    let sum: Float64Array | undefined;
    this.patterns.forEach(multipliers, (_pattern, { distributed }, multiplier) => {
      for (const load of distributed.get(element) ?? []) {
        const local = this.nodalForces(load, time, displacement);
        sum ??= new Float64Array(local.length);
        addScaled(sum, multiplier, local);
      }
    });
    return sum;
  }

  /** Returns the names of the patterns that have a multiplier and change the temperature of elements. */
  patternsWithElementTemperatures(multipliers: Multipliers): string[] {
    const names: string[] = [];
    this.patterns.forEach(multipliers, ({ name }, { temperatures }) => {
      if ([...temperatures.values()].some(Boolean)) names.push(name);
    });
    return names;
  }

  private nodalForces(load: DistributedLoad, time: number, displacement: Float64Array): Float64Array {
    const { model, cache, coordinates } = this.context.discretization;
    const { conventions } = model.data;
    const { element, face, piston } = load;
    const ofFlow = piston && !conventions.presentFlow ? flowPressure(this.context, load, flowAt(piston, time)) : 0;
    const pressure = (follows(model, 'pressure', element) ? 0 : load.pressure) + ofFlow;
    const vector: Vector3 = follows(model, face === 0 ? 'body' : 'traction', element) ? [0, 0, 0] : load.vector;
    const section = model.mesh.sectionAt(element);
    const nodes = model.mesh.nodesAt(element);
    const local = new Float64Array(3 * nodes.length);
    if (pressure === 0 && !vector.some(Boolean)) return local;
    const integrals = cache.volumeIntegrals(section, 'bodyQuadrature');
    const { positions } = integrals;
    gatherNodal(coordinates, nodes, 0, positions);
    if (section.finiteStrain)
      for (let k = 0; k < positions.length; k++) positions[k] += displacement[3 * nodes[(k / 3) | 0] + (k % 3)];
    if (face === 0) {
      integrals.measure();
      for (let k = 0; k < local.length; k++) local[k] = vector[k % 3] * integrals.shapeIntegral((k / 3) | 0);
    } else {
      const { shape, faces } = typeOf(section);
      cached(
        this.faceLoads,
        faces[face - 1],
        () => new FaceLoads(shape, faces[face - 1], conventions.trueNormals),
      ).addForces(positions, pressure, vector, local);
    }
    return local;
  }
}
