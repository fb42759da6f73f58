import { addScaled } from '../../linear/vectors.js';
import { gatherNodal } from '../../mesh/gather.js';
import { typeOf } from '../../model/sections.js';
import { cached } from '../../parallel/cached.js';
import type { Face } from '../../space/element-type.js';
import { laggedPressure } from '../pressure/lagged-pressure.js';
import type { Temperatures } from '../state.js';
import type { TermContext } from '../term.js';
import { FaceLoads } from './face-loads.js';
import type { DistributedLoad } from './resolved-patterns.js';
import { ResolvedPatterns } from './resolved-patterns.js';

/** Turns multiples of the model's load patterns into nodal forces and temperatures. */
export class PatternLoads {
  private readonly patterns: ResolvedPatterns;
  private readonly faceLoads = new Map<Face, FaceLoads>();

  constructor(private readonly context: TermContext) {
    this.patterns = new ResolvedPatterns(context.discretization.model);
  }

  /**
   * Returns the nodal forces of all patterns. Loads on finite-strain elements follow the committed geometry, and loads
   * on other elements keep the initial one.
   */
  force(multipliers: readonly number[], time: number): Float64Array {
    const force = new Float64Array(this.context.discretization.coordinates.length);
    this.patterns.forEach(multipliers, ({ nodes, nodalValues }, { distributed }, multiplier) => {
      for (let k = 0; k < nodes.length; k++)
        for (let i = 0; i < 3; i++) force[3 * nodes[k] + i] += multiplier * nodalValues[4 * k + i];
      for (const [element, loads] of distributed) {
        const own = this.context.discretization.model.mesh.nodesAt(element);
        for (const load of loads) {
          const local = this.nodalForces(load, time, this.context.state.fields.displacement);
          for (let k = 0; k < local.length; k++) force[3 * own[(k / 3) | 0] + (k % 3)] += multiplier * local[k];
        }
      }
    });
    return force;
  }

  /** Returns the nodal forces of one element's own loads, or undefined if it has none. */
  forcesOn(
    element: number,
    multipliers: readonly number[],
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

  temperatureChanges(nodalMultipliers: readonly number[], elementMultipliers: readonly number[]): Temperatures {
    const { nodeCount, elementCount } = this.context.discretization.model.mesh;
    const changes = { nodal: new Float64Array(nodeCount), element: new Float64Array(elementCount) };
    this.patterns.forEach(nodalMultipliers, ({ nodes, nodalValues }, _loads, multiplier) => {
      for (let k = 0; k < nodes.length; k++) changes.nodal[nodes[k]] += multiplier * nodalValues[4 * k + 3];
    });
    this.patterns.forEach(elementMultipliers, (_pattern, { temperatures }, multiplier) => {
      for (const [element, change] of temperatures) changes.element[element] += multiplier * change;
    });
    return changes;
  }

  /** Returns the names of the patterns that have a multiplier and change the temperature of elements. */
  patternsWithElementTemperatures(multipliers: readonly number[]): string[] {
    const names: string[] = [];
    this.patterns.forEach(multipliers, ({ name }, { temperatures }) => {
      if ([...temperatures.values()].some(Boolean)) names.push(name);
    });
    return names;
  }

  private nodalForces(load: DistributedLoad, time: number, displacement: Float64Array): Float64Array {
    const { model, cache, coordinates } = this.context.discretization;
    const { element, face, vector } = load;
    const pressure = laggedPressure(this.context, load, time);
    const section = model.mesh.sectionAt(element);
    const nodes = model.mesh.nodesAt(element);
    const integrals = cache.volumeIntegrals(section, 'bodyQuadrature');
    const { positions } = integrals;
    gatherNodal(coordinates, nodes, 0, positions);
    if (section.finiteStrain)
      for (let k = 0; k < positions.length; k++) positions[k] += displacement[3 * nodes[(k / 3) | 0] + (k % 3)];
    const local = new Float64Array(positions.length);
    if (face === 0) {
      integrals.measure();
      for (let k = 0; k < local.length; k++) local[k] = vector[k % 3] * integrals.shapeIntegral((k / 3) | 0);
    } else {
      const { shape, faces } = typeOf(section);
      cached(this.faceLoads, faces[face - 1], () => new FaceLoads(shape, faces[face - 1])).addForces(
        positions,
        pressure,
        vector,
        local,
      );
    }
    return local;
  }
}
