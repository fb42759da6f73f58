// The check of the layers and of circles, which the linter runs on src/.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from './support/decks.js';

const check = (files: Record<string, string>) =>
  spawnSync(process.execPath, ['scripts/check-imports.js', scratchFolder(files)], { encoding: 'utf8' });

test.each([
  [
    'a circle, even of types',
    { 'mesh/c.ts': "import type { A } from './a.js';" },
    1,
    /a circle of imports: mesh.a\.ts → mesh.b\.ts → mesh.c\.ts → mesh.a\.ts/,
  ],
  [
    'an import from a later folder',
    { 'mesh/c.ts': "import { m } from '../model/m.js';" },
    1,
    /mesh may not import model/,
  ],
  ['neither', { 'mesh/c.ts': "import { t } from '../tensor/t.js';" }, 0, /one way/],
])('the check of imports finds %s', (_, last, status, message) => {
  const files = { 'mesh/a.ts': "import { b } from './b.js';", 'mesh/b.ts': "export { c } from './c.js';", ...last };
  expect(check(files)).toMatchObject({ status, stdout: expect.stringMatching(message) });
});
