// Makes a plug-in's material a model like any other.

import { cached } from '../../parallel/cached.js';
import { IDENTITY } from '../../tensor/matrix.js';
import { type MaterialModel, numberParameter, type Properties, PropertyError } from '../core/declaration.js';
import type { Material } from '../core/material.js';
import { type Integrator, NumericalTangent } from '../core/numerical-tangent.js';
import { SOLID_PARAMETERS } from '../core/parameters.js';
import type { MaterialPoint, UpdateFailure } from '../core/point.js';
import { createPoint } from '../core/point.js';
import { Thermoelastic, trapezoidWork } from '../core/thermoelasticity.js';
import { messageOf, numbersOf } from './exchange.js';
import { UnrotatedFrame } from './frames.js';
import type { PluginMaterial, PluginUpdate } from './interface.js';
import { probeSkewPart } from './skew-probe.js';

class PluginAdapter extends Thermoelastic implements Material, Integrator {
  readonly takesDeformation: boolean;
  private readonly differences = new NumericalTangent();
  private readonly frame = new UnrotatedFrame();
  private readonly strainChange = new Float64Array(6);
  private readonly baseStrain = new Float64Array(6);
  /** The plug-in's own copy of a point, so that it cannot spoil the element's. */
  private readonly own: MaterialPoint & { previousGradient: Float64Array; gradient: Float64Array; volumeRatio: number };
  private readonly initialStiffness: Float64Array;

  constructor(
    properties: Properties,
    private readonly declaration: PluginMaterial,
    private readonly user: PluginUpdate,
    stateSize: number,
  ) {
    super(properties);
    this.takesDeformation = declaration.kind === 'deformation gradient';
    this.own = {
      ...createPoint(stateSize),
      previousGradient: IDENTITY.slice(),
      gradient: IDENTITY.slice(),
      volumeRatio: 1,
    };
    const virgin = {
      ...createPoint(stateSize),
      deformation: { previous: IDENTITY.slice(), current: IDENTITY.slice(), volumeRatio: 1 },
    };
    this.initialize(virgin.state);
    const failure = this.update(virgin);
    if (failure) throw new PropertyError(`at zero strain, ${failure}`);
    this.initialStiffness = virgin.tangent;
  }

  initialize(state: Float64Array): void {
    this.user.initialize?.(state);
  }

  override elasticStiffness(): Float64Array {
    return this.initialStiffness;
  }

  update(point: MaterialPoint): UpdateFailure | undefined {
    return this.declaration.givesTangent ? this.integrate(point, false) : this.differences.update(this, point);
  }

  integrate(point: MaterialPoint, isPerturbed: boolean): UpdateFailure | undefined {
    const { own, frame } = this;
    const givesTangent = point.wantsTangent && this.declaration.givesTangent === true;
    own.strainIncrement.set(point.strainIncrement);
    own.previousStress.set(point.previousStress);
    own.state.set(point.state);
    own.stress.fill(Number.NaN);
    own.previousTemperature = point.previousTemperature;
    own.temperature = point.temperature;
    own.timeStep = point.timeStep;
    own.wantsTangent = givesTangent;
    own.plasticWork = 0;
    if (this.takesDeformation) this.passDeformation(point, isPerturbed);
    try {
      const failure = this.user.update(own);
      if (typeof failure === 'string') return failure;
    } catch (error) {
      return `the plug-in material ${this.declaration.name} threw "${messageOf(error)}"`;
    }
    if (!own.stress.every(Number.isFinite))
      return `the plug-in material ${this.declaration.name} gave no finite stress`;
    if (!own.state.every(Number.isFinite) || !Number.isFinite(own.plasticWork))
      return `the plug-in material ${this.declaration.name} gave a state that is not finite`;
    if (givesTangent && !own.tangent.every(Number.isFinite))
      return `the plug-in material ${this.declaration.name} gave a tangent that is not finite`;
    point.stress.set(own.stress);
    point.state.set(own.state);
    if (givesTangent) point.tangent.set(own.tangent);
    if (this.takesDeformation) frame.unrotate(point.stress);
    if (this.takesDeformation && givesTangent) frame.unrotateTangent(point.tangent);
    point.work = trapezoidWork(point);
    point.plasticWork = own.plasticWork;
    return undefined;
  }

  report(state: Float64Array, values: Float64Array): void {
    values.fill(0).set(state.subarray(0, 3));
    values.set(state, 3);
  }

  private passDeformation({ deformation, strainIncrement }: MaterialPoint, isPerturbed: boolean): void {
    if (!deformation) return;
    const { own, frame, strainChange, baseStrain } = this;
    if (!isPerturbed) {
      frame.follow(deformation.current);
      baseStrain.set(strainIncrement);
    }
    for (let i = 0; i < 6; i++) strainChange[i] = strainIncrement[i] - baseStrain[i];
    frame.stretch(strainChange, deformation.current, own.gradient);
    own.previousGradient.set(deformation.previous);
    own.volumeRatio = deformation.volumeRatio * (1 + strainChange[0] + strainChange[1] + strainChange[2]);
  }
}

export function adaptMaterial(declaration: PluginMaterial): MaterialModel {
  const name = declaration.name.toLowerCase();
  const numbered = name === 'umat' ? Array.from({ length: 50 }, (_, k) => [`um_${k + 1}`, 0] as const) : [];
  const own = Object.entries({ ...Object.fromEntries(numbered), ...declaration.parameters }).map(([key, initial]) =>
    numberParameter(key, initial, undefined, [key.toLowerCase()]),
  );
  const parameters = [
    ...SOLID_PARAMETERS.filter((solid) => !own.some((parameter) => parameter.name === solid.name)),
    ...own,
  ];
  const state = Object.entries(declaration.state ?? {}).map(([key, size]) => ({ name: key, size }));
  const columns = state.flatMap(({ name: key, size }) =>
    Array.from({ length: size }, (_, k) => [size > 1 ? `${key.slice(0, 5)}_${k + 1}` : key, key] as const),
  );
  const create = (properties: Properties): PluginAdapter => {
    try {
      return new PluginAdapter(
        properties,
        declaration,
        declaration.create(numbersOf(properties, parameters)),
        columns.length,
      );
    } catch (error) {
      throw new PropertyError(messageOf(error));
    }
  };
  const verdicts = new Map<string, boolean>();
  // The tangent of a Cauchy stress of F has a skew part of the order of the stress, which says nothing of the flow. A
  // graded material has no one set of parameters to try.
  const probe = (properties: Properties): boolean =>
    !declaration.givesTangent &&
    declaration.kind !== 'deformation gradient' &&
    !Object.values(properties.values).includes('fgm') &&
    cached(verdicts, JSON.stringify(numbersOf(properties, parameters)), () =>
      probeSkewPart(create(properties), columns.length),
    );
  return {
    name,
    keyword: name,
    parameters,
    state: () => state,
    statesFile: { name, notes: [], columns },
    allowsFiniteStrain: true,
    hasUnsymmetricTangent: (properties) => declaration.hasUnsymmetricTangent ?? probe(properties),
    needsFiniteStrain: declaration.kind === 'deformation gradient',
    create,
  };
}
