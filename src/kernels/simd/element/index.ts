export { describePoints } from './description';
export { internalForce, lagRotations, rotateStresses } from './force';
export { strainIncrements } from './kinematics';
export {
  configure,
  coordinates,
  derivatives,
  descriptions,
  displacement,
  force,
  increment,
  radialModuli,
  stiffness,
  strains,
  stresses,
  stretches,
  tangents,
  volumes,
  weights,
} from './layout';
export { tangentStiffness } from './stiffness';
