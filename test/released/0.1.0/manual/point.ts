import { drivePoint, Model } from 'weft3d';

const model = new Model();
model.materials.define('steel', 'log_mises', { e: 200000, nu: 0.3, yld_pt: 400, plastic_modulus: 1000 });
const history = drivePoint(model, { material: 'steel', legs: [{ steps: 10, strain: { xx: 0.1 } }] });
console.log(history.stress_xx[10].toFixed(1)); // 497.0
