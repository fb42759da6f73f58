import { choiceParameter, type Parameter, type Properties } from '../../core/declaration.js';

/** The Kirchhoff pressure J U′(J), positive in tension, as a function of ln J. */
export interface Volumetric {
  /** The derivative of the pressure by ln J, at the last call of `pressure`. */
  readonly slope: number;
  pressure(logVolume: number): number;
}

/** U = ½ κ (ln J)². With any other strain in place of ln J, it is Hooke's law. */
export class LinearPressure implements Volumetric {
  constructor(readonly slope: number) {}

  pressure(logVolume: number): number {
    return this.slope * logVolume;
  }
}

/** U = κ (1 + J (ln J − 1)) */
class CauchyLogarithm implements Volumetric {
  slope = 0;

  constructor(private readonly bulk: number) {}

  pressure(logVolume: number): number {
    const scaled = this.bulk * Math.exp(logVolume);
    this.slope = scaled * (1 + logVolume);
    return scaled * logVolume;
  }
}

/** J U′ = κ (J² − Jⁿ)/(2 − n): U = ½ κ (J − 1)² for n = 1, and U = ¼ κ (J² − 1 − 2 ln J) for n = 0. */
class PowerPressure implements Volumetric {
  slope = 0;

  constructor(
    private readonly bulk: number,
    private readonly power: number,
  ) {}

  pressure(logVolume: number): number {
    const { bulk, power } = this;
    const square = Math.expm1(2 * logVolume);
    const other = Math.expm1(power * logVolume);
    this.slope = bulk + (bulk * (2 * square - power * other)) / (2 - power);
    return (bulk * (square - other)) / (2 - power);
  }
}

const LAWS = {
  logarithmic: (bulk: number): Volumetric => new LinearPressure(bulk),
  j_log_j: (bulk: number): Volumetric => new CauchyLogarithm(bulk),
  quadratic: (bulk: number): Volumetric => new PowerPressure(bulk, 1),
  simo: (bulk: number): Volumetric => new PowerPressure(bulk, 0),
};

type VolumetricParameter = Parameter & { kind: 'choice' };

/** The parameter `volumetric`, with a model's own default. */
export function volumetricParameter(initial: keyof typeof LAWS): VolumetricParameter {
  return choiceParameter('volumetric', [...new Set([initial, ...Object.keys(LAWS)])]);
}

export const LOGARITHMIC_VOLUME = volumetricParameter('logarithmic');
export const QUADRATIC_VOLUME = volumetricParameter('quadratic');

export function chooseVolumetric(properties: Properties, parameter: VolumetricParameter, bulk: number): Volumetric {
  return LAWS[properties.choice(parameter) as keyof typeof LAWS](bulk);
}
