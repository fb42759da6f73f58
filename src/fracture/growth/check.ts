// Checks that the crack growth parameters fit together, and that they fit the model.

import { Topology } from '../../mesh/topology.js';
import { ModelError } from '../../model/checks.js';
import type { GrowthParameters } from '../../model/growth.js';
import { type MaterialDefinition, stateOf } from '../../model/materials.js';
import type { Model } from '../../model/model.js';
import { type Section, typeOf } from '../../model/sections.js';
import { isSolid } from '../../space/element-type.js';
import { CrackPlane } from './crack-plane.js';

const isKillable = ({ properties }: MaterialDefinition): boolean => properties.killable === true;

/** Returns the elements of killable materials whose sections fit, by default to the type of growth. */
export function killableElements(
  model: Model,
  fits = (section: Section): boolean => fitsGrowth(model, section),
): number[] {
  const { mesh, data } = model;
  const chosen = mesh.data.sections.map(
    (section) => isKillable(data.materials.definitions[section.material]) && fits(section),
  );
  return chosen.includes(true)
    ? [...mesh.data.sectionNumbers.keys()].filter((element) => chosen[mesh.data.sectionNumbers[element] - 1])
    : [];
}

function fitsGrowth({ growth, data }: Model, section: Section): boolean {
  const { type } = growth.parameters;
  if (type === 'gurson')
    return stateOf(data.materials.definitions[section.material]).some(({ name }) => name === 'porosity');
  if (type === 'cohesive') return typeOf(section).interface !== undefined;
  return type === 'smcs' ? isSolid(typeOf(section)) : type === 'user';
}

/** Returns the lines of a deck that these parameters need and lack. */
function findLacks(p: GrowthParameters): string[] {
  const byNodes = p.type === 'node release';
  const bySeparation = p.release === 'traction-separation' && (byNodes || !p.regularization);
  const hasFront = byNodes && p.constantFront;
  const needs: readonly (readonly [isNeeded: boolean, value: unknown, line: string])[] = [
    [byNodes || bySeparation, p.planeNormal, 'crack plane normal'],
    [!byNodes && bySeparation, p.cellHeight, 'cell height'],
    [p.type === 'smcs', p.smcs, 'smcs type'],
    [p.type === 'gurson' && p.loadControl, p.porosityChange, 'maximum porosity change'],
    [byNodes, p.initiationAngle, 'angle for initiation'],
    [byNodes, p.releaseAngle, 'angle for release'],
    [hasFront || (byNodes && bySeparation), p.characteristicLength, 'characteristic length'],
    [hasFront, p.initiationDistance, 'angle for initiation … distance'],
    [hasFront, p.releaseDistance, 'angle for release … distance'],
    [hasFront, p.masters[0], 'master node list'],
  ];
  return needs.filter(([isNeeded, value]) => isNeeded && !value).map(([, , line]) => `"${line}"`);
}

function checkNodeRelease(model: Model): void {
  const { constantFront, masters, frontNodeCount } = model.growth.parameters;
  const topology = new Topology(model.mesh);
  const plane = new CrackPlane(model, topology);
  if (plane.nodes.size === 0) throw new ModelError('no node lies on the crack plane');
  const other = [...plane.nodes]
    .flatMap((node) => [...topology.solidsAt(node)])
    .find((element) => model.mesh.sectionAt(element).type !== 'l3disop');
  if (other !== undefined)
    throw new ModelError(
      `node release needs l3disop elements at the crack plane, and ${model.mesh.elements.describe([other])} is not one`,
    );
  if (plane.front().length === 0)
    throw new ModelError('the crack plane has no front: no node held along its normal has a free neighbour');
  if (!constantFront) return;
  for (const master of masters) {
    const node = model.mesh.nodes.indexOf(master);
    if (!plane.nodes.has(node) || plane.nodesBehind(node).length === 0)
      throw new ModelError(`the master node ${master} is not on a crack front`);
    const count = plane.rowOf(node).length;
    if (frontNodeCount && frontNodeCount !== count)
      model.onWarning(`the front of master node ${master} has ${count} nodes, not ${frontNodeCount}`);
  }
}

function checkExtinction(model: Model): void {
  const { type, regularization, distortion, sequential, killOrder, killLimit, stopElements } = model.growth.parameters;
  const killable = new Set(killableElements(model));
  if (killable.size === 0)
    model.onWarning(`no crack can grow: growth of type ${type} finds no element of a killable material to test`);
  if ((regularization || distortion) && type !== 'gurson' && type !== 'smcs')
    throw new ModelError('regularization and distortion metrics are for growth of type gurson or smcs');
  if (regularization && killLimit)
    model.onWarning(
      'as in WARP3D, the killed element limit does not stop a run with regularization; "stop if killed" does',
    );
  const unfit = killableElements(model, (section) => !fitsGrowth(model, section));
  if (unfit.length > 0)
    model.onWarning(`growth of type ${type} cannot test the killable ${model.mesh.elements.describe(unfit)}`);
  const immortal = (numbers: readonly number[]): number[] =>
    model.mesh.elements.indicesOf(numbers).filter((element) => !killable.has(element));
  const named = [
    ...immortal(sequential ? killOrder : []),
    ...immortal(stopElements),
    ...model.growth.data.deletions.filter((element) => !killable.has(element)),
  ];
  if (named.length > 0)
    throw new ModelError(`crack growth names ${model.mesh.elements.describe(named)}, which it cannot kill`);
}

/** These parameters may not change once any element has been killed or any node released. */
export const FROZEN: readonly (keyof GrowthParameters)[] = [
  'type',
  'release',
  'releaseSteps',
  'releaseFraction',
  'planeNormal',
  'planeCoordinate',
  'cellHeight',
  'regularization',
  'constantFront',
];

/** Throws a `ModelError` unless cracks can grow as the parameters say. The mesh must be complete. */
export function checkGrowth(model: Model): void {
  const { parameters, deletions } = model.growth.data;
  const { type, release, regularization } = parameters;
  if (deletions.length > 0 && (!type || type === 'none' || type === 'node release'))
    throw new ModelError('deleting elements needs a type of crack growth that kills them, such as "user"');
  if (!type || type === 'none') return;
  const lacks = findLacks(parameters);
  if (lacks.length > 0) throw new ModelError(`the crack growth parameters lack ${lacks.join(' and ')}`);
  (type === 'node release' ? checkNodeRelease : checkExtinction)(model);
  if (!release && !regularization)
    model.onWarning('as in WARP3D, without a line "force release type" the forces at a grown crack are never released');
}
