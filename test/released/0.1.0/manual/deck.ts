import { runDeck } from 'weft3d';

const { status, diagnostics, simulation } = await runDeck({ file: 'input/cube.inp' }, { threads: 1 });
for (const { file, line, message } of diagnostics) console.log(`${file}:${line}: ${message}`);
console.log(status, simulation?.atCentres('stresses').get(0, 0).toFixed(3)); // done 70.477
