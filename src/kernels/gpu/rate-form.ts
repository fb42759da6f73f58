// The equations of simd/crystal/rate-form.ts.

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
  times,
  transposed,
} from './source.js';

function stressRotation(source: Source, q: Scalars): Scalar[] {
  return PAIRS.flatMap(([i, j]) =>
    PAIRS.map(([m, n]) =>
      source.value(sum(times(q[3 * i + m], q[3 * j + n]), m === n ? '0' : times(q[3 * i + n], q[3 * j + m]))),
    ),
  );
}

/** 2 Ψ(t, W) = W t − t W */
function objectiveSpinTerm([xx, yy, zz, xy, yz, xz]: Scalars, [x, y, z]: Scalars): Scalar[] {
  return [
    times('2', dot([xy, negative(xz)], [z, y])),
    times('2', dot([yz, negative(xy)], [x, z])),
    times('2', dot([xz, negative(yz)], [y, x])),
    dot([sum(yy, negative(xx)), xz, negative(yz)], [z, x, y]),
    dot([sum(zz, negative(yy)), xy, negative(xz)], [x, y, z]),
    dot([sum(xx, negative(zz)), yz, negative(xy)], [y, z, x]),
  ];
}

/** 2 Ψ(t, W) with the signs of WARP3D. */
function warp3dSpinTerm([xx, yy, zz, xy, yz, xz]: Scalars, [x, y, z]: Scalars): Scalar[] {
  return [
    times('2', dot([xy, xz], [z, y])),
    times('2', dot([xy, negative(yz)], [z, x])),
    times('2', dot([negative(xz), yz], [y, x])),
    dot([sum(xx, negative(yy)), xz, yz], [z, x, y]),
    dot([sum(yy, negative(zz)), negative(xy), xz], [x, y, z]),
    dot([sum(zz, negative(xx)), xy, negative(yz)], [y, x, z]),
  ];
}

export function rateForm({ source, crystal, record, input, systemState, lattice }: GrainReader): GrainEquations {
  const { constants } = crystal;
  const [exponent, voceExponent] = [constants[at.EXPONENT], constants[at.VOCE_EXPONENT]];
  const read = (from: typeof input, first: number, length: number): Scalar[] =>
    source.values(listOf(length, (k) => from(first + k)));
  const isObjective = constants[at.IS_OBJECTIVE] === 1;
  const spinTerm = isObjective ? objectiveSpinTerm : warp3dSpinTerm;
  const [initial, plastic] = [read(record, at.ORIENTATION, 9), read(record, at.PLASTIC_ROTATION, 9)];
  const orientation = isObjective ? source.product(initial, plastic) : initial;
  const toCrystal = stressRotation(source, orientation);
  const own = [...crystal.compliance].map((value) => (value === 0 ? '0' : literal(value)));
  const compliance = source.product(transposed(toCrystal), own, toCrystal);
  const strainTurn = isObjective
    ? transposed(toCrystal)
    : source.product(stressRotation(source, transposed(plastic)), transposed(toCrystal));
  const spinTurn = isObjective
    ? transposed(orientation)
    : source.product(read(input, at.ROTATION, 9), transposed(plastic), transposed(orientation));
  const materialSpin = read(input, at.MATERIAL_SPIN, 3);
  const oldStress = read(record, at.UNROTATED_STRESS, 6);
  const oldHardening = source.value(
    `(${record(at.ADDED_RESISTANCE)} > 0 ? ${record(at.ADDED_RESISTANCE)} : ${input(at.FIRST_HARDENING)})`,
  );
  const [scale, inverseSaturation, diffusion] = source.values(
    [at.SCALE, at.INVERSE_SATURATION, at.DIFFUSION].map(input),
  );
  const inverseResistance = (y: Scalar): Scalar => source.value(`1 / (${input(at.FLOOR)} + ${scale} * ${y})`);

  return {
    start: [...oldStress, oldHardening],
    oldHardening,
    system(s, x) {
      const schmid = lattice(s);
      const geometry = [...source.apply(strainTurn, schmid.slice(0, 6)), ...source.apply(spinTurn, schmid.slice(6))];
      const [shear, inverse] = [source.value(dot(geometry, x.slice(0, 6))), inverseResistance(x[6])];
      const ratio = source.value(`${shear} * ${inverse}`);
      const secant = source.value(times(input(at.REFERENCE_SLIP), power(ratio, exponent - 1)));
      const [slip, byShear] = source.values([`${secant} * ${ratio}`, `${literal(exponent)} * ${secant} * ${inverse}`]);
      const byHardening = source.value(`-${byShear} * ${ratio} * ${scale}`);
      const byRate = source.value(`${slip} - ${byShear} * ${ratio} * ${input(at.FLOOR_SLOPE)}`);
      const gradientTerm = source.value(`${systemState(s)} / ${x[6]}`);
      const h = source.value(`1 - ${x[6]} * ${inverseSaturation} + ${gradientTerm}`);
      const sign = constants[at.KEEPS_SIGN] ? '1' : `Math.sign(${h})`;
      const lower = source.value(
        times(times(literal(constants[at.INITIAL_HARDENING_RATE]), sign), power(h, voceExponent - 1)),
      );
      const rate = source.value(`-${lower} * ${h} * Math.sign(${ratio})`);
      const softer = source.value(`${literal(voceExponent)} * ${lower} * Math.abs(${slip})`);
      return {
        geometry,
        ratio,
        slip: source.values([`${slip} + ${diffusion} * ${shear}`, `${byShear} + ${diffusion}`, byHardening, byRate]),
        hardening: source.values([
          `${rate} * ${slip}`,
          `${rate} * ${byShear}`,
          `${rate} * ${byHardening} + ${softer} * (${inverseSaturation} + ${gradientTerm} / ${x[6]})`,
          `${rate} * ${byRate} + ${softer} * ${x[6]} * ${input(at.SATURATION_SLOPE)}`,
        ]),
      };
    },
    ratio(s, x, step) {
      const geometry = source.apply(strainTurn, lattice(s).slice(0, 6));
      const inverse = inverseResistance(x[6]);
      const ratio = source.value(`${dot(geometry, x)} * ${inverse}`);
      return [ratio, source.value(`(${dot(geometry, step)} - ${ratio} * ${scale} * ${step[6]}) * ${inverse}`)];
    },
    linearize(x, { value: plasticFlow, slopes }) {
      const value = [
        ...plasticFlow.slice(0, 6),
        ...source.values(materialSpin.map((spin, i) => sum(plasticFlow[6 + i], negative(spin)))),
      ];
      /** S (stress + 2 Ψ(σ, spin of the flow)) + strain of the flow */
      const strainOf = (stress: Scalars, flow: Scalars): Scalar[] => {
        const total = source.values(spinTerm(x, flow.slice(6)).map((term, i) => sum(stress[i] ?? '0', term)));
        return source.apply(compliance, total).map((strain, i) => sum(strain, flow[i]));
      };
      const change = oldStress.map((old, i) => `(${x[i]} - ${old})`);
      return {
        residual: strainOf(change, value).map((strain, i) => `(${strain} - ${input(at.STRAIN + i)})`),
        columns: listOf(7, (j) => {
          const unit = listOf(6, (i) => (i === j ? '1' : '0'));
          return strainOf(
            spinTerm(unit, value.slice(6)).map((term, i) => sum(unit[i], term)),
            slopes[j],
          );
        }),
        respond(strain, solve, byRate) {
          const weight = source.value(
            dot(
              strain,
              listOf(6, (i) => input(at.RATE_GRADIENT + i)),
            ),
          );
          return solve(
            [...strainOf([], slopes[7]), byRate].map((slope, i) =>
              sum(strain[i] ?? '0', negative(times(weight, slope))),
            ),
          );
        },
      };
    },
  };
}
