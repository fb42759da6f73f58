export { deliverToMatrix, deliverToStiffness } from './delivery';
export { describePoints } from './description';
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
  returns,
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
export { describeRecords, describeSurface, returnToSurface, stepElastically } from './radial-steps';
export { tangentStiffness } from './stiffness';
