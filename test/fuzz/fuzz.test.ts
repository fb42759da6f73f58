/** @module-tag slow */

import { expect, test } from 'vitest';
import { range } from '../support/models.js';
import { runTrial } from './trials.js';

test.each(['deck', 'mesh', 'restart'])('no mutated %s gives a crash or a NaN', async (kind) => {
  const statuses = new Set();
  for (const number of range(1, 150)) {
    const { status, fault } = await runTrial(kind, number);
    expect(fault && `${number}: ${fault}`).toBeFalsy();
    statuses.add(status);
  }
  expect([...statuses]).toEqual(expect.arrayContaining(['done', 'bad input']));
});
