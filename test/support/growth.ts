import type { GrowthParameters, SimulationEvent } from '../../src/index.js';
import { type Correction, describeCorrection } from '../../src/model/conventions.js';
import { gridOf, holdInPlaneStrain, POISSON, type Sweep, spaced, sweptModel, YOUNG } from './cracks.js';
import { near } from './meshes.js';
import { type MaterialChoice, range, simulate } from './models.js';

export const KILLABLE: MaterialChoice = ['mises', { e: YOUNG, nu: POISSON, yld_pt: 60, tan_e: 1500, killable: true }];
export const BY_ANGLE = {
  type: 'node release',
  planeNormal: 'y',
  release: 'steps',
  releaseSteps: 3,
  initiationAngle: 1,
  releaseAngle: 1,
} as const;

/** The upper half of a strip of 12 by 4 unit squares, held on its ligament. Each step lifts its top by `lift`. */
export function crackedStrip(
  growth: Partial<GrowthParameters>,
  lift: number,
  sweep: Partial<Sweep> = {},
  [from, to] = [4, 12],
) {
  const body = sweptModel({ section: gridOf(spaced(0, 12, 12), spaced(0, 4, 4)), type: 'l3disop', ...sweep });
  const { model, nodesWhere } = body;
  holdInPlaneStrain(body);
  model.constraints.fix(
    nodesWhere(([x, y]) => y === 0 && x >= from && x <= to),
    { v: 0 },
  );
  model.constraints.fix(nodesWhere(near(1, 4)), { u: 0, v: lift });
  model.loads.defineSteps(range(1, 60), {});
  model.growth.set(growth);
  return body;
}

/** A simulation, with the events of each kind that it has sent. */
export function watch(model: Parameters<typeof simulate>[0], threads = 1) {
  const all: SimulationEvent[] = [];
  const simulation = simulate(model, { threads, onEvent: (event) => all.push(event) });
  const events = <Kind extends SimulationEvent['kind']>(kind: Kind) =>
    all.filter((event): event is SimulationEvent & { kind: Kind } => event.kind === kind);
  const hasNoted = (correction: Correction) =>
    events('note').some(({ message }) => message === describeCorrection(correction));
  return { simulation, events, hasNoted };
}
