// Opens a restart file, lists its most strained elements, and writes it for ParaView. Nothing is solved.
// Run it with: npx weft3d run input/tube.inp && npx tsx examples/hot-spots.ts tube_db

import { Simulation } from 'weft3d';

/** Columns of the stresses; see docs/file-formats.md. */
const [MISES, PLASTIC_STRAIN] = [7, 8];

const [, , file] = process.argv;
const simulation = Simulation.retrieve(file);
const stresses = simulation.atCentres('stresses');
const elements = Array.from(simulation.model.mesh.elementNumbers, (number, row) => ({
  number,
  mises: stresses.get(row, MISES),
  plasticStrain: stresses.get(row, PLASTIC_STRAIN),
}));

const yielded = elements.filter(({ plasticStrain }) => plasticStrain > 0);
console.log(`step ${simulation.step}: ${yielded.length} of ${elements.length} elements have yielded`);
for (const { number, mises, plasticStrain } of elements.sort((a, b) => b.plasticStrain - a.plasticStrain).slice(0, 3))
  console.log(`element ${number}: Mises stress ${mises.toFixed(1)}, plastic strain ${plasticStrain.toPrecision(3)}`);
simulation.writeVtk(`${file}.vtu`);
await simulation.close();
