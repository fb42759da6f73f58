import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { exportsOf, RELEASE } from './contract.js';

test('the library exports all that the release did', () => {
  expect(exportsOf(library)).toMatchObject(JSON.parse(readFileSync(join(RELEASE, 'contract.json'), 'utf8')).exports);
});
