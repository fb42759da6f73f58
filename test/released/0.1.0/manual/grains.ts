import { readFileSync } from 'node:fs';
import { runDeck } from 'weft3d';

const text = readFileSync('input/copper-brick.inp', 'utf8').replace('step 250', 'step 25');
const { simulation } = await runDeck({ text });
console.log(simulation?.grains(1).plasticStrains.get(0, 1).toFixed(2)); // 0.09
