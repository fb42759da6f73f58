import { readFileSync } from 'node:fs';
import { loadPlugin, runDeck } from 'weft3d';

const text = readFileSync('input/cube.inp', 'utf8').replace(/properties .*/, 'properties maxwell e 30000 nu 0 tau 1');
const { simulation } = await runDeck({ text }, { plugins: [await loadPlugin('plugin.mjs')] });
console.log(simulation?.atCentres('stresses').get(0, 0).toFixed(3)); // 58.125
