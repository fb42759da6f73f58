// A bracket of tet10 from Gmsh, whose bore is pushed down and sideways until its arm has a plastic hinge.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const GEOMETRY = fileURLToPath(new URL('bracket.geo', import.meta.url));

const DECK = `structure bracket
material steel
  properties mises e 200000 nu 0.3 yld_pt 400 n_power 10
mesh from file 'bracket.msh'
elements
  "bracket" material steel nonlinear
constraints
  "wall" u 0 v 0 w 0
loading pin
  element loads
    "bore" tractions ty 3 tz -10
loading push
  nonlinear
    steps 1-5 pin 1.3
nonlinear analysis parameters
  minimum iterations 1
  maximum iterations 20
  convergence test norm residual tolerance 0.01
  adaptive on
compute displacements for loading push step 5
output totals only reactions nodes "wall"
output flat text nodal displacements
stop
`;

/** Returns the deck and its mesh, whose elements are about `size` mm long, or undefined if Gmsh is not installed. */
export function bracketFiles(size) {
  const folder = mkdtempSync(join(tmpdir(), 'weft3d-bench-'));
  try {
    const mesh = join(folder, 'bracket.msh');
    const words = ['-3', '-setnumber', 'size', `${size}`, GEOMETRY, '-o', mesh];
    const { error, status, stdout, stderr } = spawnSync('gmsh', words, { encoding: 'utf8' });
    if (error?.code === 'ENOENT') return undefined;
    if (status !== 0) throw new Error(`Gmsh failed:\n${stdout.slice(-1000)}${stderr}`);
    return { deck: DECK, files: { 'bracket.msh': readFileSync(mesh, 'utf8') } };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
