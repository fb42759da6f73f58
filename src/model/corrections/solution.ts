/** The corrections of WARP3D in loads, supports and time. Each text completes "unlike in WARP3D, …". */
export const SOLUTION_CORRECTIONS = {
  followerPressure: 'pressure on nonlinear elements acts on their present shape, and not on that of the step before',
  followerForces: 'tractions and body forces on nonlinear elements act on their present area and volume',
  trueNormals: 'pressure on a curved face acts along its true normals, and not along those interpolated from its nodes',
  presentFlow: 'a piston load takes the flow, the motion and the true slope of its face at the end of the step',
  exactTangent:
    'the tangent of nonlinear elements has the true stress terms, which changes the iterations and the point at which they stop',
  presentRotation:
    'the first tangent of a step takes the present rotations, which changes the iterations and the point at which they stop',
  workOverVolume: 'the energies of nonlinear elements count each part of the work over the volume in which it was done',
  relativeConvergence:
    'no residual passes a convergence test for being small in the units of the deck, or for a load of zero',
  initialAcceleration: 'the motion starts with the acceleration that the forces at time zero give',
  initialStrain: 'initial displacements strain the body',
  jointReactions:
    'a support takes the whole force that equations or ties bring to it, and the nodes that they join have no reaction',
  contactReactions:
    'the reaction of a node in contact is the force of the shape on it, and a node that touches a shape is held by it',
  relativeLists: 'a list by coordinates takes no node that is far away for the size of the model',
  trueTies: 'a tie follows its primary faces also where those have supports',
  deadNodes: 'a node that has lost all its elements ends its ties, does not pin its equations, and feels no contact',
};
