import { readFileSync } from 'node:fs';
import { runDeck, Simulation, StopCondition } from 'weft3d';

const text = readFileSync('input/tearing.inp', 'utf8').replace('step 400', "step 1\nsave to file 'bar_db'");
await runDeck({ text }, { directory: 'input' });
const simulation = Simulation.retrieve('input/bar_db');
const { model } = simulation;
const front = model.selectNodes({ kind: 'coordinates', x: 0, y: 0 });
const [{ values }] = simulation.frontIntegrals({ front, normal: [0, 1, 0], symmetric: true, rings: [8] });

model.growth.set({ killLimit: 1 });
model.growth.deleteElements([14]);
await simulation.solve(2).catch((error) => {
  if (!(error instanceof StopCondition)) throw error;
});
console.log(values['K from J plane strain']?.[0].value.toFixed(0), simulation.killedElements.join()); // 118 14
await simulation.close();
