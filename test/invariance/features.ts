// The loads, initial conditions and constraints that a barrel may have, beside its clamped base and its driven top.

import type { LoadPattern } from '../../src/model/load-pattern.js';
import { apply, rotation } from '../support/numbers.js';
import { type Drawing, turnedTensor } from './drawing.js';
import type { Scales } from './materials.js';
import type { Node } from './mesh.js';
import type { Supports } from './supports.js';

interface Context extends Scales {
  readonly drawing: Drawing;
  readonly supports: Supports;
  /** The first pattern changes in every step. The second is applied in step 1, and then held. */
  readonly pattern: LoadPattern;
  readonly held: LoadPattern;
  /** Each feature has a stream of its own, so that leaving one out does not change the others. */
  random(): number;
  vector(size: number): number[];
}

/** The largest change of temperature in a step. */
export const HEATING = 20;

const side = (axis: number, value: number) => (node: Node) => node.place[axis] === value;
const isInner = ({ place }: Node) => place[2] > 0 && place[2] < 1;
const directions = ([x, y, z]: number[]) => ({ x, y, z });
const components = ([u, v, w]: number[]) => ({ u, v, w });
const innerNodes = ({ drawing }: Context) => drawing.barrel.nodesWhere(isInner);
/** Returns the node of the lower half at a corner of the joint. */
const waistNode = ({ drawing }: Context, x: number, y: number) =>
  drawing.barrel.nodesWhere(({ place, half }) => half === 0 && `${place}` === `${[x, y, 0.5]}`)[0];

function addForces(context: Context, pattern: LoadPattern): void {
  const { drawing, vector, strength } = context;
  const nodes = innerNodes(context);
  for (const node of nodes) {
    const force = drawing.vector(vector((0.05 * strength) / nodes.length), drawing.force);
    pattern.addNodal([drawing.nodeNumbers[node]], directions(force));
  }
}

/** Returns a smooth field of displacement that is zero at the base and at the top. */
function bulge({ drawing, vector, strain }: Context, share: number) {
  const [size, slope] = [vector(share * strain), vector(share * strain)];
  return drawing.barrel.nodes.map(({ place: [x, , z] }) =>
    components(
      drawing.vector(
        size.map((value, i) => 4 * z * (1 - z) * (value + x * slope[i])),
        drawing.view.length,
      ),
    ),
  );
}

const LOADS: Record<string, (context: Context) => void> = {
  'nodal forces': (context) => addForces(context, context.pattern),
  'held forces': (context) => addForces(context, context.held),
  pressure({ drawing, pattern, strength, random }) {
    const pressure = (0.06 + 0.03 * random()) * strength * drawing.view.stress;
    for (const { elements, face } of drawing.surface(side(0, 1)))
      pattern.setOnElements(elements, { kind: 'face', face, pressure });
  },
  tractions({ drawing, pattern, strength, vector }) {
    const traction = directions(drawing.vector(vector(0.04 * strength), drawing.view.stress));
    for (const { elements, face } of drawing.surface(side(1, 0)))
      pattern.setOnElements(elements, { kind: 'face', face, ...traction });
  },
  'body forces'({ drawing, pattern, strength, vector }) {
    const force = drawing.vector(vector(0.1 * strength), drawing.view.stress / drawing.view.length);
    pattern.setOnElements(drawing.numbersOfKind('solid'), { kind: 'body', ...directions(force) });
  },
  piston({ drawing, pattern, strength, strain, vector }) {
    const table = [0, 4].map((time) => ({
      time,
      pressure: (0.04 + 0.005 * time) * strength * drawing.view.stress,
      velocity: 30 * strain * drawing.view.length,
      mach: 3,
      gamma: 1.4,
      direction: drawing.vector(vector(1)),
    }));
    for (const { elements, face } of drawing.surface(side(1, 1)))
      pattern.setOnElements(elements, { kind: 'piston', face, table });
  },
  'nodal temperatures'({ drawing, pattern, random }) {
    for (const node of drawing.nodeNumbers) pattern.addNodal([node], { temperature: HEATING * random() });
  },
  'element temperatures'({ drawing, pattern, random }) {
    for (const element of drawing.numbersOfKind('solid', 'bar'))
      pattern.setOnElements([element], { kind: 'temperature', change: 0.5 * HEATING * random() });
  },
  'directional expansion'({ drawing, held, strain, vector }) {
    const size = (0.1 * strain) / HEATING;
    const coefficients = turnedTensor(drawing.view.turn, [...vector(size), ...vector(size)], 2);
    drawing.model.mesh.setThermalExpansion(drawing.numbersOfKind('solid'), coefficients);
    held.addNodal(drawing.nodeNumbers, { temperature: HEATING });
  },
  'initial stresses'({ drawing, strength, vector }) {
    const size = 0.05 * strength * drawing.view.stress;
    for (const element of drawing.numbersOfKind('solid')) {
      const stress = [...vector(size).map((value) => value - size), ...vector(size)];
      drawing.model.initial.setStress([element], turnedTensor(drawing.view.turn, stress));
    }
  },
  'initial displacements'(context) {
    const { model, nodeNumbers } = context.drawing;
    for (const [node, values] of bulge(context, 0.03).entries())
      model.initial.setDisplacement([nodeNumbers[node]], values);
  },
  'initial velocities'(context) {
    const { model, nodeNumbers } = context.drawing;
    for (const [node, values] of bulge(context, 0.2).entries()) model.initial.setVelocity([nodeNumbers[node]], values);
  },
};

/**
 * Puts a shape against the side of the barrel whose outward normal is `normal`. It starts just clear of the nearest node,
 * and moves in. A hollow shape has its centre far behind the barrel, so that it too meets the waist first.
 */
const rigidShape =
  (number: number, kind: 'plane' | 'cylinder' | 'sphere', normal: number[], inside = false) =>
  ({ drawing, strain, strength, vector }: Context) => {
    const { length, stress } = drawing.view;
    const { isRegular } = drawing.barrel.recipe;
    const tilt = rotation(vector(1), isRegular ? 0 : 0.03);
    const [across, up, out] = [[-normal[1], normal[0], 0], [0, 0, 1], normal].map((axis) => apply(tilt, axis));
    const at = (...along: number[]) =>
      out.map((_, i) => 0.5 + along[0] * out[i] + along[1] * across[i] + along[2] * up[i]);
    const reach = inside ? -6 : 3;
    const offsets = drawing.barrel.nodes.map(({ position }) =>
      [out, across, up].map((axis) => axis.reduce((sum, cosine, i) => sum + cosine * (position[i] - 0.5), 0)),
    );
    const distances = offsets.map(([a, b, c]) => Math.hypot(a - reach, kind === 'sphere' ? b : 0, c));
    const gap = isRegular ? 0 : 0.05 * strain;
    const radius = length * (inside ? Math.max(...distances) + gap : Math.min(...distances) - gap);
    const front = Math.max(...offsets.map(([a]) => a)) + gap;
    const point = (...along: number[]) => drawing.point(at(...along));
    const geometry = {
      plane: { points: [point(front, -2, -2), point(front, -2, 2), point(front, 2, -2)] },
      cylinder: { point: point(reach, -2, 0), direction: drawing.vector(across), radius, length: 4 * length, inside },
      sphere: { centre: point(reach, 0, 0), radius, inside },
    }[kind];
    const velocity = drawing.vector(out, -0.5 * strain * length);
    const stiffness = ((0.02 * strength) / strain) * stress * length;
    drawing.model.contact.define(number, { kind, stiffness, velocity, ...geometry } as never);
  };

const CONSTRAINTS: Record<string, (context: Context) => void> = {
  rollers({ drawing, supports }) {
    const leaders = supports.equations.map(([[node]]) => node);
    for (const node of drawing.barrel.nodesWhere((node) => isInner(node) && node.place[0] === 0))
      if (!leaders.includes(node)) supports.fixed.set(node, [0, undefined, undefined]);
  },
  'local axes'({ drawing, supports, vector }) {
    for (const node of drawing.barrel.nodesWhere(({ place }) => place[2] === 1 && place[0] === 1)) {
      const axes = rotation(vector(1), 0.3);
      const along = axes[2].reduce((sum, cosine, i) => sum + cosine * (supports.fixed.get(node)[i] ?? 0), 0);
      supports.axes.set(node, axes);
      supports.fixed.set(node, [undefined, undefined, along]);
    }
  },
  'multipoint equations'(context) {
    const { drawing, supports, random } = context;
    const [leader, second] = [waistNode(context, 1, 0), waistNode(context, 1, 1)];
    const [top] = drawing.barrel.nodesWhere(({ place }) => `${place}` === '0,0,1');
    // The first equation leans on the second, and that one on a prescribed displacement.
    supports.equations.push(
      [
        [leader, 2, 2],
        [second, 2, -2 + 0.1 * random()],
        [second, 1, 0.1 * random()],
      ],
      [
        [second, 2, -1],
        [top, 2, 0.25],
        [waistNode(context, 0, 1), 2, 0.5 + 0.05 * random()],
      ],
    );
  },
  'released supports'(context) {
    const { drawing, supports } = context;
    const [node, top] = [waistNode(context, 0, 0), drawing.barrel.nodesWhere(side(2, 1))[0]];
    const [u] = supports.fixed.get(node) ?? [];
    supports.fixed.set(node, [u, undefined, 0.4 * supports.fixed.get(top)[2]]);
    supports.released.push([node, 2]);
  },
  'rigid plane': rigidShape(1, 'plane', [1, 0, 0]),
  'rigid cylinder': rigidShape(2, 'cylinder', [0, 1, 0]),
  'rigid sphere': rigidShape(3, 'sphere', [0, -1, 0]),
  'hollow cylinder': rigidShape(4, 'cylinder', [0, -1, 0], true),
  'hollow sphere': rigidShape(5, 'sphere', [0, 1, 0], true),
};

export const FEATURES = { ...LOADS, ...CONSTRAINTS };
