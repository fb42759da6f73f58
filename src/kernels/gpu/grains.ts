// Grain updates and their tangents in single precision. A thread gives at most four numbers, so two threads repeat the
// iterations of a grain, and twelve share its tangent.

import type { CrystalConstants } from '../crystal.js';
import * as at from '../grain-layout.js';
import { backwardEuler, settleSystem } from './backward-euler.js';
import type { Device } from './device.js';
import type { GrainEquations, GrainReader, Linearization } from './grain-equations.js';
import type { DeviceArray } from './library.js';
import { rateForm } from './rate-form.js';
import { dot, listOf, literal, negative, type Scalar, type Scalars, type Source, sum, times, X, Y } from './source.js';

const MOST_ITERATIONS = 40;
/**
 * The tolerance on the relative change of the largest slip. The last step is taken too, which leaves an error near
 * round-off.
 */
const TOLERANCE = 2e-3;
const PARAMETERS = ['records', 'inputs', 'lattice', 'solution'];

export interface GrainSolution {
  /** The seven unknowns of each grain, followed by 1 if they converged, as [half][grain][4]. */
  readonly unknowns: Float32Array;
  /** For backward Euler, g as [system][grain]. */
  readonly hardening: Float32Array | undefined;
  /** The tangents, summed over the grains of each point, as [6 × column + row][point]. */
  readonly tangents: Float32Array | undefined;
}

export interface GrainSolver {
  /**
   * Begins an attempt at a step. The records are [entry][grain], up to `SLIPS` and then each system's g or λ. The entry
   * `CRYSTAL` holds the index of the grain's point instead.
   */
  begin(records: Float32Array): Promise<void>;
  /**
   * Updates all grains for the inputs, which are [entry][point]. The iteration starts from the solution of the previous
   * call in this attempt.
   */
  solve(inputs: Float32Array, withTangents: boolean): Promise<GrainSolution>;
}

function readerOf(source: Source, crystal: CrystalConstants): GrainReader {
  const point = source.value(`records[${at.CRYSTAL}][${X}]`);
  return {
    source,
    crystal,
    record: (entry) => `records[${entry}][${X}]`,
    input: (entry) => `inputs[${entry}][${point}]`,
    systemState: (system) => `records[${at.SLIPS} + ${system}][${X}]`,
    lattice: (system) => source.values(listOf(9, (k) => `lattice[${system}][${k}]`)),
  };
}

const solved = (k: number): Scalar => `solution[${k >> 2}][${X}][${k & 3}]`;

function linearize(
  { source, crystal }: GrainReader,
  equations: GrainEquations,
  x: Scalars,
): Linearization &
  Readonly<Record<'largestRatio' | 'hardeningResidual' | 'byRate', Scalar>> & { solve(b: Scalars): Scalar[] } {
  // Each sum has nine parts: its value, and its derivatives by the seven unknowns and by ln d.
  const flows = listOf(9, () => listOf(9, () => source.variable()));
  const hardening = listOf(9, () => source.variable());
  const largestRatio = source.variable();
  source.repeat(crystal.lattice.length / 9, (s) => {
    const { geometry, ratio, ...terms } = equations.system(s, x);
    const expand = ([value, byShear, ...rest]: Scalars): Scalar[] =>
      source.values([value, ...listOf(6, (j) => times(byShear, geometry[j])), ...rest]);
    for (const [j, weight] of expand(terms.slip).entries())
      for (const [k, entry] of flows[j].entries()) source.add(entry, times(weight, geometry[k]));
    for (const [j, term] of expand(terms.hardening).entries()) source.add(hardening[j], term);
    source.assign(largestRatio, `Math.max(${largestRatio}, Math.abs(${ratio}))`);
  });
  const stress = equations.linearize(x, { value: flows[0], slopes: flows.slice(1) });
  return {
    ...stress,
    largestRatio,
    hardeningResidual: sum(x[6], negative(equations.oldHardening), hardening[0]),
    byRate: hardening[8],
    solve: source.factor(stress.columns.map((column, j) => [...column, sum(hardening[j + 1], j === 6 ? '1' : '0')])),
  };
}

/** Writes the Newton iteration of simd/crystal/newton.ts. Returns the unknowns, followed by 1 if they converged. */
function iterate(grain: GrainReader, equations: GrainEquations): Scalar[] {
  const { source, crystal, input } = grain;
  const exponent = crystal.constants[at.EXPONENT];
  const x = equations.start.map((start, k) => source.variable(`(${solved(7)} > 0.5 ? ${solved(k)} : ${start})`));
  const converged = source.variable();
  source.repeat(MOST_ITERATIONS, () => {
    const { residual, hardeningResidual, solve, largestRatio } = linearize(grain, equations, x);
    const step = solve([...residual, hardeningResidual].map(negative));
    step[6] = source.value(`Math.max(${step[6]}, -0.9 * ${x[6]})`);
    const leastAllowedChange = source.value(`${largestRatio} * ${literal(0.5 / exponent)}`);
    const [share, largestChange] = [source.variable('1'), source.variable()];
    source.repeat(crystal.lattice.length / 9, (s) => {
      const [ratio, change] = equations.ratio(s, x, step);
      const size = source.value(`Math.max(Math.abs(${change}), ${literal(1e-20)})`);
      source.assign(
        share,
        `Math.min(${share}, Math.max(${input(at.RATIO_CAP)} - ${ratio} * Math.sign(${change}), ${leastAllowedChange}) / ${size})`,
      );
      source.assign(largestChange, `Math.max(${largestChange}, ${size})`);
    });
    for (const [k, unknown] of x.entries()) source.add(unknown, `${share} * ${step[k]}`);
    const isSmall = `${largestChange} <= ${literal(TOLERANCE / exponent)} * ${largestRatio} + ${literal(1e-6)}`;
    source.assign(converged, `(${isSmall} && Math.abs(${step[6]}) <= 0.01 * ${x[6]} ? 1 : 0)`);
    source.breakIf(`${converged} > 0.5`);
  });
  return [...x, converged];
}

/** Compiles the kernels for one crystal. `starts` has the first grain of each point, and then the number of grains. */
export async function grainSolver(device: Device, crystal: CrystalConstants, starts: Int32Array): Promise<GrainSolver> {
  const [pointCount, systemCount] = [starts.length - 1, crystal.lattice.length / 9];
  const count = starts[pointCount];
  const isRateForm = crystal.method === at.RATE_FORM;
  const equationsOf = isRateForm ? rateForm : backwardEuler;
  const lattice = await device.sender([9, systemCount])(Float32Array.from(crystal.lattice));
  const firstGrains = await device.sender([starts.length])(Float32Array.from(starts));
  const nothing = await device.kernel([count, 2], [], () => ['0', '0', '0', '0'])();
  const sendRecords = device.sender([count, at.SLIPS + systemCount]);
  const sendInputs = device.sender([pointCount, at.INPUT_SIZE]);
  const halfOf = (values: Scalars, length: number, half: Scalar): Scalar[] =>
    listOf(length, (k) => `(${half} < 0.5 ? ${values[k]} : ${values[length + k]})`);

  const findUnknowns = device.kernel(
    [count, 2],
    PARAMETERS,
    (source) => {
      const grain = readerOf(source, crystal);
      return halfOf(iterate(grain, equationsOf(grain)), 4, Y);
    },
    true,
  );
  const findHardening = isRateForm
    ? undefined
    : device.kernel([count, systemCount], PARAMETERS, (source) => {
        const grain = readerOf(source, crystal);
        return settleSystem(grain, Y, source.value(dot(grain.lattice(Y), listOf(6, solved))), solved(6)).g;
      });
  const findTangents = device.kernel([count, 12], PARAMETERS, (source) => {
    const grain = readerOf(source, crystal);
    const column = source.value(`Math.floor((${Y} + 0.5) / 2)`);
    const strain = source.values(listOf(6, (i) => `(${column} === ${i} ? 1 : 0)`));
    const { respond, solve, byRate } = linearize(grain, equationsOf(grain), source.values(listOf(7, solved)));
    return halfOf(source.values(respond(strain, solve, byRate)), 3, source.value(`${Y} - 2 * ${column}`));
  });
  const sumTangents = device.kernel([pointCount, 36], ['tangents', 'starts'], (source) => {
    const [first, third] = source.values([`starts[${X}]`, `Math.floor((${Y} + 0.5) / 3)`]);
    const length = source.value(`starts[${X} + 1] - ${first}`);
    return source.total(length, (k) => `tangents[${third}][${first} + ${k}][${Y} - 3 * ${third}]`);
  });

  let records: DeviceArray = nothing;
  let solution = nothing;
  return {
    async begin(values) {
      records = await sendRecords(values);
      solution = nothing;
    },
    async solve(values, withTangents) {
      const arrays = [records, await sendInputs(values), lattice];
      solution = await findUnknowns(...arrays, solution);
      const tangents = withTangents
        ? await sumTangents(await findTangents(...arrays, solution), firstGrains)
        : undefined;
      return {
        unknowns: await device.receive(solution),
        hardening: findHardening && (await device.receive(await findHardening(...arrays, solution))),
        tangents: tangents && (await device.receive(tangents)),
      };
    },
  };
}
