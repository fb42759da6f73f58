/** The corrections of WARP3D in elements and their results. Each text completes "unlike in WARP3D, …". */
export const ELEMENT_CORRECTIONS = {
  extrapolatedNodalValues:
    'stresses and strains at the nodes of tet10, and of bricks with 9 or 14 points, are extrapolated from the points',
  meanOrientation: 'the Euler angles of an element are those of the mean rotation of its points',
  objectiveInterface:
    'the jump of a nonlinear interface is measured in axes that always turn with it, so that a rigid turn changes no traction',
  interfaceArea: 'a nonlinear interface with "surface top" or "bottom" has the area of that face, and not of the other',
  interfaceShear:
    'exp1_intf keeps its shear on triangles with "surface top" or "bottom", so that only "beta 0" lets a face slide freely on a plane of symmetry',
};
