// One way of writing down and solving a model. No view may change the answer.

import fc from 'fast-check';
import { SOLVER_NAMES, type SolverName } from '../../src/procedures/solvers/solver-choice.js';
import { IDENTITY } from '../support/crystals.js';
import { type Matrix, rotation } from '../support/numbers.js';

export interface View {
  /** The factors on all lengths and on all stresses. */
  readonly length: number;
  readonly stress: number;
  readonly turn: Matrix;
  readonly shift: number[];
  /** The seed of other numbers for nodes and elements, with gaps. 0 keeps the numbers. */
  readonly numbering: number;
  /** The seed of other orders of the nodes within each element. 0 keeps the orders. */
  readonly nodeOrder: number;
  readonly solver: SolverName;
}

export const PLAIN_VIEW: View = {
  length: 1,
  stress: 1,
  turn: IDENTITY,
  shift: [0, 0, 0],
  numbering: 0,
  nodeOrder: 0,
  solver: 'direct',
};

/** fc.double draws evenly from the representable numbers, most of which are tiny. */
const between = (least: number, most: number) => fc.nat(10_000).map((k) => least + ((most - least) * k) / 10_000);
const triple = (reach: number) => fc.array(between(-reach, reach), { minLength: 3, maxLength: 3 });
const unit = fc.oneof(fc.constantFrom(-9, 9), between(-9, 9)).map((exponent) => 10 ** exponent);
export const SEED = fc.noShrink(fc.integer({ min: 1, max: 2 ** 30 }));

/** Each kind of change, by the parts of a view that it replaces. */
export const CHANGES = fc.record({
  units: fc.record({ length: unit, stress: unit }),
  turn: fc.record({
    turn: fc.tuple(triple(1), between(0.3, 3)).map(([[x, y, z], angle]) => rotation([x, y, z || 1], angle)),
    shift: triple(10),
  }),
  numbering: fc.record({ numbering: SEED }),
  'node order': fc.record({ nodeOrder: SEED }),
  solver: fc.record({ solver: fc.constantFrom(...SOLVER_NAMES.filter((name) => name !== 'direct')) }),
});
