// Our own program, and those of others that some tests check it against.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { scratchFolder } from './decks.js';

export const PROGRAM = resolve('dist/cli/main.js');

export function weft3dIn(cwd: string, words: string[], input = '') {
  return { cwd, ...spawnSync(process.execPath, [PROGRAM, ...words], { cwd, input, encoding: 'utf8' }) };
}

export const weft3d = (words: string[], input = '', files = {}) => weft3dIn(scratchFolder(files), words, input);

/** Without a tool its tests are skipped, unless all tools are required. */
function found(name: string, isThere: boolean) {
  if (!isThere && process.env.WEFT3D_REQUIRE_TOOLS) throw new Error(`${name} is not installed`);
  if (!isThere) process.stderr.write(`The tests that need ${name} are skipped.\n`);
  return isThere;
}

const runs = (program: string, ...words: string[]) => spawnSync(program, words).status === 0;

/** Debian's packages belong to this interpreter, which need not be the first on the path. */
export const PYTHON = '/usr/bin/python3';
const CHROMIUM = process.env.PATH?.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

export const hasGmsh = () => found('gmsh', runs('gmsh', '--version'));
export const hasVtkReaders = () => found('meshio and VTK', runs(PYTHON, '-c', 'import meshio, vtkmodules.vtkIOXML'));
export const hasChromium = () => found('Chromium', CHROMIUM !== undefined);

/** It draws in software, and keeps off the network. */
export const CHROMIUM_OPTIONS = {
  executablePath: CHROMIUM,
  args: [
    '--use-angle=swiftshader',
    '--enable-unsafe-swiftshader',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ],
};
