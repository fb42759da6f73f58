export { deliverToMatrix, deliverToStiffness } from './delivery';
export { describePoints } from './description';
export { describeRecords, describeSurface, stepElastically } from './elastic';
export { internalForce, lagRotations, rotateStresses } from './force';
export { strainIncrements } from './kinematics';
export {
  committedRecords,
  configure,
  coordinates,
  derivatives,
  descriptions,
  displacement,
  force,
  increment,
  radialModuli,
  ranges,
  stiffness,
  strains,
  stresses,
  stretches,
  tangents,
  targets,
  thermalStrains,
  trialRecords,
  volumes,
  weights,
} from './layout';
export { tangentStiffness } from './stiffness';
