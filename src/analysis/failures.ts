import type { ElementFailure } from '../engine/block-evaluator.js';
import type { Engine } from '../engine/engine.js';
import { Properties } from '../materials/core/declaration.js';
import { NO_CUTBACK } from '../materials/core/parameters.js';
import type { NodeDirection } from './events.js';

export interface Failure {
  /** Why, and where in the mesh. */
  readonly reason: string;
  /** `accept`: the last iterate is a usable state. `cut`: a smaller step may work. `none`: it will not. */
  readonly remedy: 'accept' | 'cut' | 'none';
}

type Geometry = Pick<Engine, 'model' | 'numbering' | 'coordinates'>;

export function locateEquation({ numbering, model }: Geometry, equation: number): NodeDirection {
  const { node, axis } = numbering.locate(equation);
  return { node: model.mesh.nodes.numberOf(node), direction: (['X', 'Y', 'Z'] as const)[axis] };
}

function describePosition({ coordinates }: Geometry, nodes: ArrayLike<number>): string {
  const mean = (axis: number): number =>
    Array.from(nodes).reduce((sum, node) => sum + coordinates[3 * node + axis], 0) / nodes.length;
  return `(${[0, 1, 2].map((axis) => Number(mean(axis).toPrecision(6))).join(', ')})`;
}

export function describeEquation(engine: Geometry, equation: number): string {
  const { node, direction } = locateEquation(engine, equation);
  const index = engine.numbering.locate(equation).node;
  const isLocal = engine.model.constraints.data.transformations.some(({ nodes }) => nodes.includes(index));
  const component = { X: 'u', Y: 'v', Z: 'w' }[direction];
  return `node ${node} in ${isLocal ? 'its local ' : ''}direction ${direction} (${component}), at ${describePosition(engine, [index])}`;
}

export function notHeld(engine: Geometry, equation: number): Failure {
  return {
    reason: `the model is not held: nothing resists a motion of ${describeEquation(engine, equation)}`,
    remedy: 'none',
  };
}

export function elementFailure(engine: Geometry, { element, point, reason }: ElementFailure): Failure {
  const { mesh, data } = engine.model;
  const { properties } = data.materials.definitions[mesh.sectionAt(element).material];
  return {
    reason: `${reason} in element ${mesh.elements.numberOf(element)}, integration point ${point + 1}, near ${describePosition(engine, mesh.nodesAt(element))}`,
    remedy: new Properties(properties).flag(NO_CUTBACK) ? 'none' : 'cut',
  };
}
