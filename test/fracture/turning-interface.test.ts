import { expect, test } from 'vitest';
import { type ConventionsName, Model } from '../../src/index.js';
import { conventionsOf } from '../../src/model/conventions.js';
import { ruleOf, typeOf } from '../../src/model/sections.js';
import { InterfaceElement } from '../../src/terms/interface/interface-element.js';
import { watch } from '../support/growth.js';
import { type MaterialChoice, range, rowOf, total } from '../support/models.js';
import { apply, expectClose, randomStream, relativeError, rotation } from '../support/numbers.js';

const LINEAR: MaterialChoice = ['linear_intf', { stifft: 3000, stiffs: 3000, stiffn: 5000 }];
const TYPES = ['inter_8', 'trint6', 'trint12'];
const SURFACES = ['middle', 'top', 'bottom'] as const;
const areaOf = (type: string) => (type === 'inter_8' ? 4 : 0.5);

/** One nonlinear element in its parametric shape, whose nodes are all moved. */
function oneElement(
  type: string,
  surface: (typeof SURFACES)[number],
  { material = LINEAR, conventions = 'exact' as ConventionsName, thickness = 0 } = {},
) {
  const { nodes } = typeOf({ type }).shape;
  const isTop = (a: number) => a >= nodes.length / 2;
  let places = nodes.map(([x, y], a) => [x, y, isTop(a) ? thickness : 0]);
  const model = new Model('glue', { conventions });
  model.materials.define('bond', material[0], material[1] as never);
  model.mesh.setNodeCount(nodes.length);
  model.mesh.setElementCount(1);
  for (const [a, [x, y, z]] of places.entries()) model.mesh.setCoordinates(a + 1, x, y, z);
  model.mesh.setIncidences(1, range(1, nodes.length));
  model.mesh.setElements([1], { type, material: 'bond', finiteStrain: true, surface });
  model.constraints.fix(range(1, nodes.length), { u: 0, v: 0, w: 0 });
  model.loads.defineSteps(range(1, 9), {});
  model.setParameters({ convergence: { 'norm residual': 1e-8 } });
  const { simulation, hasNoted } = watch(model);
  /** Solves a step that takes each node to a new place, and returns the force on the top face. */
  const move = async (to: (place: number[], isTop: boolean) => number[]) => {
    const next = places.map((place, a) => to(place, isTop(a)));
    model.constraints.clear();
    for (const [a, place] of next.entries()) {
      const [u, v, w] = place.map((value, i) => value - places[a][i]);
      model.constraints.fix([a + 1], { u, v, w });
    }
    places = next;
    await simulation.solve(simulation.step + 1);
    return [0, 1, 2].map((i) => total(simulation.atNodes('reactions'), range(nodes.length / 2 + 1, nodes.length), i));
  };
  const moment = () =>
    [0, 1, 2].map((i) =>
      places.reduce((sum, place, a) => {
        const [force, j, k] = [rowOf(simulation.atNodes('reactions'), a), (i + 1) % 3, (i + 2) % 3];
        return sum + place[j] * force[k] - place[k] * force[j];
      }, 0),
    );
  return { move, moment, hasNoted };
}

const shiftTop = (jump: number[]) => (place: number[], isTop: boolean) =>
  place.map((value, i) => value + (isTop ? jump[i] : 0));

test.each(TYPES.flatMap((type) => SURFACES.map((surface) => [type, surface] as const)))(
  'the force of %s with the surface %s follows a rigid turn, whether it is open, closed or thick',
  async (type, surface) => {
    const turn = rotation([1, 2, 3], 0.7);
    for (const [opening, thickness] of [
      [0.02, 0],
      [-0.02, 0],
      [0.02, 0.1],
    ]) {
      const { move, moment, hasNoted } = oneElement(type, surface, { thickness });
      let force = [30, -90, (opening < 0 ? 10 : 1) * 5000 * opening].map((traction) => traction * areaOf(type));
      expectClose(await move(shiftTop([0.01, -0.03, opening])), force, 1e-12);
      for (const _ of range(1, 3)) {
        force = apply(turn, force);
        expectClose(await move((place) => apply(turn, place)), force, 1e-11);
      }
      expect(Math.hypot(...moment())).toBeLessThan(1e-11 * Math.hypot(...force));
      expect(hasNoted('objectiveInterface')).toBe(true);
    }
  },
);

test('in WARP3D a closed interface keeps its first axes, and an open one gains shear as it turns', async () => {
  const turn = rotation([1, 0, 0], 0.5);
  for (const opening of [0.02, -0.02]) {
    const { move } = oneElement('inter_8', 'middle', { conventions: 'warp3d' });
    const force = await move(shiftTop([0, 0, opening]));
    expect(relativeError(await move((place) => apply(turn, place)), apply(turn, force))).toBeGreaterThan(0.1);
  }
});

test.each(TYPES)('%s has the area of the surface that it names, and in WARP3D that of the other face', async (type) => {
  for (const [surface, stretches] of [
    ['top', [1.2, 1]],
    ['middle', [1.1, 1.1]],
    ['bottom', [1, 1.2]],
  ] as const) {
    for (const [k, conventions] of (['exact', 'warp3d'] as const).entries()) {
      const { move, hasNoted } = oneElement(type, surface, { conventions });
      const force = await move(([x, y, z], isTop) => (isTop ? [1.2 * x, y, 0.02] : [x, y, z]));
      expectClose(force[2], 100 * areaOf(type) * stretches[k], 1e-12);
      expect(hasNoted('interfaceArea')).toBe(k === 0 && surface !== 'middle');
    }
  }
});

test.each(['trint6', 'trint12'])('the exponential law on %s has its shear with any surface', async (type) => {
  const material: MaterialChoice = ['exp1_intf', { sig_peak: 20, delta_peak: 0.01, beta: 0.5 }];
  for (const surface of SURFACES) {
    // The traction peaks at β σ where β δ_s = δ_p.
    const { move, hasNoted } = oneElement(type, surface, { material });
    expectClose(await move(shiftTop([0.02, 0, 0])), [10 * areaOf(type), 0, 0], 1e-12);
    expect(hasNoted('interfaceShear')).toBe(surface !== 'middle');
  }
  const { move } = oneElement(type, 'top', { material, conventions: 'warp3d' });
  expectClose(await move(shiftTop([0.02, 0, 0.01])), [0, 0, 20 * areaOf(type)], 1e-12);
});

test.each(TYPES)('the force of a warped %s does the work of its tractions on the change of its jump', (type) => {
  const { shape, interface: kind, rules } = typeOf({ type });
  if (!kind) throw new Error(`${type} is no interface`);
  const formulation = { finiteStrain: true, bbar: false, stabilization: 0, stressTerms: false };
  const random = randomStream(5);
  for (const surface of SURFACES) {
    const element = new InterfaceElement(kind, ruleOf({ type, rule: rules[0].name }), surface, conventionsOf('exact'));
    element.coordinates.set(shape.nodes.flatMap(([a, b]) => [2 * a + b, 3 * b, 0]));
    for (const field of [element.displacement, element.increment]) field.set(field.map(() => 0.05 * random()));
    for (const traction of element.stresses) traction.set([random(), random(), random()]);
    expect(element.findStrains(formulation)).toBe(-1);
    element.findForce();
    const [force, areas] = [[...element.force], [...element.volumes]];
    const workAt = (k: number, nudge: number) => {
      element.increment[k] += nudge;
      element.findStrains(formulation);
      element.increment[k] -= nudge;
      return areas.reduce((sum, area, p) => sum + area * apply([[...element.stresses[p]]], element.strains[p])[0], 0);
    };
    expectClose(
      force,
      force.map((_, k) => (workAt(k, 1e-6) - workAt(k, -1e-6)) / 2e-6),
      1e-8,
    );
  }
});
