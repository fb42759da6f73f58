import { runDeck, Simulation } from 'weft3d';

await runDeck({ file: 'input/tube.inp' });
const simulation = Simulation.retrieve('tube_db');
simulation.model.loads.defineSteps([8], { bore: -280 });
simulation.model.setParameters({ extrapolate: false });
await simulation.solve(8);
console.log(simulation.writeResults({ quantity: 'stresses', format: 'flat text', at: 'elements' })[0]); // wes0000008_text
await simulation.close();
