// The term of docs/architecture.md, registered from outside.

import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { SOLVER_NAMES } from '../../src/procedures/solvers/solver-choice.js';
import { TERM_KINDS } from '../../src/terms/registry.js';
import type { TermKind } from '../../src/terms/term.js';
import { blockModel, holdOnPlanes, simulate } from '../support/models.js';
import { expectClose } from '../support/numbers.js';
import { foundation } from './foundation.js';

test.each(SOLVER_NAMES)('a new term needs only its registration to work with the solver %s', async (solver) => {
  const block = blockModel({ material: ['linear_elastic', { e: 200, nu: 0.3 }] });
  const top = block.at({ z: 1 });
  const kinds = TERM_KINDS as TermKind[];
  const indices = top.map((node) => node - 1);
  kinds.push({ isNeeded: () => true, create: (context) => foundation(context, indices, 25) });
  onTestFinished(() => void kinds.pop());
  holdOnPlanes(block);
  block.model.loads.definePattern('lift').addNodal(top, { z: 1.5 });
  block.model.loads.defineSteps([1], { lift: 1 });
  block.model.setParameters({ linearTolerance: 1e-10, minimumIterations: 1, maximumIterations: 1 });
  const simulation = simulate(block.model, { solver });
  await simulation.solve(1);
  // The cube, of stiffness 200, and four springs share a force of 6.
  expectClose(simulation.atNodes('displacements').get(indices[0], 2), 6 / (200 + 4 * 25), 1e-9);
});

test('the manual shows that very term', () => {
  const [, shown] = /```typescript\n([^`]*)```/.exec(readFileSync('docs/architecture.md', 'utf8')) ?? [];
  expect(readFileSync('test/terms/foundation.ts', 'utf8')).toContain(shown);
});
