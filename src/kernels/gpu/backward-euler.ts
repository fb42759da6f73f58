// The equations of simd/crystal/backward-euler.ts. Single precision could not tell Ĉ_e from I, so they are written in
// what differs from I. A thread cannot store each system's g, and finds it anew from τ and Σ g.

import * as at from '../grain-layout.js';
import { type GrainEquations, type GrainReader, PAIRS, power } from './grain-equations.js';
import {
  dot,
  listOf,
  literal,
  negative,
  type Scalar,
  type Scalars,
  type Source,
  sum,
  symmetric,
  times,
  transposed,
} from './source.js';

const IDENTITY = listOf(9, (k) => (k % 4 === 0 ? '1' : '0'));
const NEWTON_STEPS_FOR_G = 2;

const added = (...matrices: readonly Scalars[]): Scalar[] =>
  matrices[0].map((_, k) => sum(...matrices.map((each) => each[k])));
const scaled = (factor: Scalar, matrix: Scalars): Scalar[] => matrix.map((entry) => times(factor, entry));
/** A + Aᵀ, as a stress. */
const doubledSymmetric = (a: Scalars): Scalar[] => PAIRS.map(([i, j]) => sum(a[3 * i + j], a[3 * j + i]));

function flowMatrix(source: Source, flow: Scalars): Scalar[] {
  const [x = '0', y = '0', z = '0'] = flow.slice(6);
  const spin = ['0', z, negative(y), negative(z), '0', x, y, negative(x), '0'];
  return source.values(added(symmetric([...flow.slice(0, 3), ...scaled('0.5', flow.slice(3, 6))]), spin));
}

function inverse(source: Source, given: Scalars): Scalar[] {
  const a = source.values(given);
  const entry = (i: number, j: number): Scalar => a[3 * (i % 3) + (j % 3)];
  const cofactors = listOf(9, (k) => {
    const [i, j] = [Math.floor(k / 3), k % 3];
    return source.value(
      `${entry(i + 1, j + 1)} * ${entry(i + 2, j + 2)} - ${entry(i + 1, j + 2)} * ${entry(i + 2, j + 1)}`,
    );
  });
  return source.values(scaled(source.value(`1 / ${dot(a.slice(0, 3), cofactors)}`), transposed(cofactors)));
}

/** Solves equation 38 for one system. `stiffness` is ∂τ/∂r, and `growth` is ∂g/∂r. */
export function settleSystem(
  { source, crystal: { constants }, input, systemState }: GrainReader,
  system: Scalar,
  shear: Scalar,
  total: Scalar,
): Readonly<Record<'g' | 'ratio' | 'secant' | 'growth' | 'stiffness', Scalar>> {
  const [exponent, modulus, latent] = [at.EXPONENT, at.RELATIVE_HARDENING_MODULUS, at.LATENT_RATIO].map(
    (k) => constants[k],
  );
  const [saturation, own] = [literal(constants[at.SATURATION]), literal(modulus * (1 - latent))];
  const old = source.value(systemState(system));
  const toSaturation = source.value(`1 / ${saturation} - ${old}`);
  for (let g = old, step = 0; ; step++) {
    const resistance = source.value(
      `${literal(constants[at.FRICTION])} + ${literal(modulus * latent)} * ${total} + ${own} * ${g}`,
    );
    const ratio = source.value(`${shear} / ${resistance}`);
    const secant = source.value(times(input(at.REFERENCE_SLIP), power(ratio, exponent - 1)));
    const left = source.value(
      `${toSaturation} * Math.exp(-Math.min(${saturation} * ${secant} * ${ratio} * ${ratio}, 50))`,
    );
    const growth = source.value(`${left} * ${saturation} * ${literal(exponent + 1)} * ${secant} * ${ratio}`);
    const stiffness = source.value(`Math.max(${resistance} + ${ratio} * ${own} * ${growth}, 0.3 * ${resistance})`);
    const target = source.value(`${old} + (${toSaturation} - ${left})`);
    if (step === NEWTON_STEPS_FOR_G) return { g: target, ratio, secant, growth, stiffness };
    g = source.value(`${g} + (${target} - ${g}) * ${resistance} / ${stiffness}`);
  }
}

export function backwardEuler(grain: GrainReader): GrainEquations {
  const { source, record, input, lattice, systemState } = grain;
  const { constants } = grain.crystal;
  const latent = literal(constants[at.RELATIVE_HARDENING_MODULUS] * constants[at.LATENT_RATIO]);
  const own = literal(constants[at.RELATIVE_HARDENING_MODULUS] * (1 - constants[at.LATENT_RATIO]));
  const plastic = source.values(listOf(9, (k) => record(at.INVERSE_PLASTIC_DEFORMATION + k)));
  const start = source.values(listOf(7, (k) => record(at.ELASTIC_STRAIN + k)));
  const change = source.product(transposed(plastic), symmetric(listOf(6, (k) => input(at.SQUARE_CHANGE + k))), plastic);
  /** Ĉ_trial − I */
  const trial = source.values(added(symmetric(start), change));

  return {
    start,
    oldHardening: '0',
    system(s, x) {
      const geometry = lattice(s);
      const { g, ratio, secant, growth, stiffness } = settleSystem(
        grain,
        s,
        source.value(dot(geometry, x.slice(0, 6))),
        x[6],
      );
      const terms = (value: Scalar, byRatio: Scalar): Scalar[] => {
        const byShear = source.value(`${byRatio} / ${stiffness}`);
        return source.values([value, byShear, `-${byShear} * ${ratio} * ${latent}`, '0']);
      };
      return {
        geometry,
        ratio,
        slip: terms(`${secant} * ${ratio}`, `${literal(constants[at.EXPONENT])} * ${secant}`),
        hardening: terms(negative(g), negative(growth)),
      };
    },
    ratio(s, x, step) {
      const geometry = lattice(s).slice(0, 6);
      const resistance = source.value(
        `${literal(constants[at.FRICTION])} + ${latent} * ${x[6]} + ${own} * ${systemState(s)}`,
      );
      const ratio = source.value(`${dot(geometry, x)} / ${resistance}`);
      return [ratio, source.value(`(${dot(geometry, step)} - ${ratio} * ${latent} * ${step[6]}) / ${resistance}`)];
    },
    linearize(x, { value, slopes }) {
      const flow = flowMatrix(source, value);
      const [ahead, behind] = ['0.5', '(-0.5)'].map((half) => inverse(source, added(IDENTITY, scaled(half, flow))));
      /** Q − I */
      const relaxation = source.product(ahead, flow.map(negative));
      const half = source.values(added(trial, source.product(added(IDENTITY, trial), relaxation)));
      const relaxed = source.values(added(half, source.product(transposed(relaxation), added(IDENTITY, half))));
      const left = source.product(added(IDENTITY, relaxed), behind);
      return {
        residual: PAIRS.map(([i, j], k) => `(${x[k]} - ${relaxed[3 * i + j]})`),
        columns: listOf(7, (j) =>
          doubledSymmetric(source.product(left, flowMatrix(source, slopes[j]), ahead)).map((entry, i) =>
            sum(entry, i === j ? '1' : '0'),
          ),
        ),
        respond(strain, solve) {
          const elastic = source.product(
            listOf(9, (k) => input(at.STRETCH + k)),
            plastic,
            added(IDENTITY, relaxation),
          );
          const mean = source.value(`${sum(...strain.slice(0, 3))} / (-3)`);
          const stretching = source.product(added(flowMatrix(source, strain), scaled(mean, IDENTITY)), elastic);
          const step = solve([...doubledSymmetric(source.product(transposed(elastic), stretching)), '0']);
          const flowChange = flowMatrix(
            source,
            source.values(
              listOf(9, (k) =>
                dot(
                  slopes.map((slope) => slope[k]),
                  step,
                ),
              ),
            ),
          );
          const yielded = source.product(elastic, behind, flowChange, ahead);
          return doubledSymmetric(source.product(added(stretching, yielded.map(negative)), transposed(elastic)));
        },
      };
    },
  };
}
