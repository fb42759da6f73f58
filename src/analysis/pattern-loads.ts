import type { Engine } from '../engine/engine.js';
import type { Temperatures } from '../engine/point-conditions.js';
import { addScaled } from '../linear/vectors.js';
import { facePoint, shapeGradients } from '../mesh/face-geometry.js';
import { gatherNodal } from '../mesh/gather.js';
import type { PatternData } from '../model/load-pattern.js';
import { flowAt, type PistonRow, pistonPressure } from '../model/piston.js';
import { faceOf, typeOf } from '../model/sections.js';
import { cached } from '../parallel/cached.js';
import type { Face } from '../space/element-type.js';
import { FaceLoads } from '../terms/loads/face-loads.js';

/** The load on a face of an element, or in its body if `face` is 0. */
interface DistributedLoad {
  readonly element: number;
  readonly face: number;
  readonly vector: [number, number, number];
  pressure: number;
  piston?: readonly PistonRow[];
}

/** A pattern's element loads once later values have replaced earlier ones. */
interface ResolvedLoads {
  readonly entryCount: number;
  /** By element. */
  readonly distributed: ReadonlyMap<number, readonly DistributedLoad[]>;
  readonly temperatures: ReadonlyMap<number, number>;
}

function resolve({ elementLoads }: PatternData): ResolvedLoads {
  const distributed = new Map<number, DistributedLoad[]>();
  const temperatures = new Map<number, number>();
  for (const { elements, load } of elementLoads) {
    for (const element of elements) {
      if (load.kind === 'temperature') {
        temperatures.set(element, load.change);
        continue;
      }
      const face = 'face' in load ? load.face : 0;
      const entries = cached(distributed, element, () => []);
      const entry = entries.find((each) => each.face === face) ?? { element, face, vector: [0, 0, 0], pressure: 0 };
      if (!entries.includes(entry)) entries.push(entry);
      if (load.kind === 'piston') {
        entry.piston = load.table;
        continue;
      }
      for (const [i, value] of [load.x, load.y, load.z].entries()) entry.vector[i] = value ?? entry.vector[i];
      if (load.kind === 'face') entry.pressure = load.pressure ?? entry.pressure;
    }
  }
  return { entryCount: elementLoads.length, distributed, temperatures };
}

/** Turns multiples of the model's load patterns into nodal forces and temperatures. */
export class PatternLoads {
  private readonly resolved = new WeakMap<PatternData, ResolvedLoads>();
  private readonly faceLoads = new Map<Face, FaceLoads>();

  constructor(private readonly engine: Engine) {}

  /** Loads on finite-strain elements follow the committed geometry; those on others keep the initial one. */
  force(multipliers: readonly number[], time: number): Float64Array {
    const force = new Float64Array(this.engine.coordinates.length);
    this.forEachPattern(multipliers, ({ nodes, nodalValues }, { distributed }, multiplier) => {
      for (let k = 0; k < nodes.length; k++)
        for (let i = 0; i < 3; i++) force[3 * nodes[k] + i] += multiplier * nodalValues[4 * k + i];
      for (const [element, loads] of distributed) {
        const own = this.engine.model.mesh.nodesAt(element);
        for (const load of loads) {
          const local = this.nodalForces(load, time, this.engine.fields.displacement);
          for (let k = 0; k < local.length; k++) force[3 * own[(k / 3) | 0] + (k % 3)] += multiplier * local[k];
        }
      }
    });
    return force;
  }

  /** The nodal forces of one element's own loads, if it has any. */
  forcesOn(
    element: number,
    multipliers: readonly number[],
    time: number,
    displacement: Float64Array,
  ): Float64Array | undefined {
    let sum: Float64Array | undefined;
    this.forEachPattern(multipliers, (_pattern, { distributed }, multiplier) => {
      for (const load of distributed.get(element) ?? []) {
        const local = this.nodalForces(load, time, displacement);
        sum ??= new Float64Array(local.length);
        addScaled(sum, multiplier, local);
      }
    });
    return sum;
  }

  temperatureChanges(nodalMultipliers: readonly number[], elementMultipliers: readonly number[]): Temperatures {
    const { nodeCount, elementCount } = this.engine.model.mesh;
    const changes = { nodal: new Float64Array(nodeCount), element: new Float64Array(elementCount) };
    this.forEachPattern(nodalMultipliers, ({ nodes, nodalValues }, _loads, multiplier) => {
      for (let k = 0; k < nodes.length; k++) changes.nodal[nodes[k]] += multiplier * nodalValues[4 * k + 3];
    });
    this.forEachPattern(elementMultipliers, (_pattern, { temperatures }, multiplier) => {
      for (const [element, change] of temperatures) changes.element[element] += multiplier * change;
    });
    return changes;
  }

  /** The names of those with a multiplier. */
  patternsWithElementTemperatures(multipliers: readonly number[]): string[] {
    const names: string[] = [];
    this.forEachPattern(multipliers, ({ name }, { temperatures }) => {
      if ([...temperatures.values()].some(Boolean)) names.push(name);
    });
    return names;
  }

  private forEachPattern(
    multipliers: readonly number[],
    visit: (pattern: PatternData, loads: ResolvedLoads, multiplier: number) => void,
  ): void {
    for (const [index, multiplier] of multipliers.entries()) {
      if (multiplier === 0) continue;
      const pattern = this.engine.model.loads.data.patterns[index];
      let loads = this.resolved.get(pattern);
      if (loads?.entryCount !== pattern.elementLoads.length) {
        loads = resolve(pattern);
        this.resolved.set(pattern, loads);
      }
      visit(pattern, loads, multiplier);
    }
  }

  /** From the last converged motion of the face's centre along its original normal. */
  private pistonPressure({ element, face: number }: DistributedLoad, flow: PistonRow): number {
    const { model, coordinates, fields } = this.engine;
    const [section, nodes] = [model.mesh.sectionAt(element), model.mesh.nodesAt(element)];
    const positions = new Float64Array(3 * nodes.length);
    gatherNodal(coordinates, nodes, 0, positions);
    const face = faceOf(section, number);
    const { shape } = typeOf(section);
    const { values, outward } = facePoint(shape, face, positions, face.centre);
    // As in WARP3D, these are the gradients in the solid, although only the nodes of the face count.
    const gradients = shapeGradients(shape, positions, face.centre);
    const normalPart = (field: Float64Array, node: number): number =>
      outward.reduce((sum, cosine, i) => sum + cosine * field[3 * node + i], 0);
    let slope = 0;
    for (const [a, local] of face.nodes.entries()) {
      const alongFlow =
        gradients[local].reduce((sum, value, i) => sum + value * flow.direction[i], 0) / Math.hypot(...flow.direction);
      slope +=
        (values[a] * normalPart(fields.velocity, nodes[local])) / flow.velocity +
        alongFlow * normalPart(fields.displacement, nodes[local]);
    }
    return pistonPressure(flow, slope);
  }

  private nodalForces(load: DistributedLoad, time: number, displacement: Float64Array): Float64Array {
    const { model, cache, coordinates } = this.engine;
    const { element, face, vector } = load;
    const pressure = load.pressure + (load.piston ? this.pistonPressure(load, flowAt(load.piston, time)) : 0);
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
