import { expect, test } from 'vitest';
import { Frames } from '../../src/formats/report/frames.js';
import { JOINED_DECK, run } from '../support/decks.js';
import { expectClose } from '../support/numbers.js';

test('each triangle of a report has the stress of its own material, up to the joint', async () => {
  const { simulation } = await run(JOINED_DECK);
  const recorded = new Frames();
  recorded.add(simulation.snapshot.results, 1, 1);
  const { frames, surfaces } = recorded.memory;
  const [{ nodes, triangles, triangleElements }] = surfaces;
  const stresses = frames[0].block[frames[0].fields.findIndex(([name]) => name === 'stress')];
  expect([nodes.length, triangleElements.length]).toEqual([16, 20]);
  expectClose(
    Array.from(triangles, (vertex) => stresses[6 * vertex + 2]),
    Array.from(triangles, (_, k) => (triangleElements[Math.floor(k / 3)] === 1 ? 10 : 30)),
    1e-6,
  );
});
