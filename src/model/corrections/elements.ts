/** The corrections of WARP3D in elements and their results. Each text completes "unlike in WARP3D, …". */
export const ELEMENT_CORRECTIONS = {
  extrapolatedNodalValues:
    'stresses and strains at the nodes of tet10, and of bricks with 9 or 14 points, are extrapolated from the points',
  meanOrientation: 'the Euler angles of an element are those of the mean rotation of its points',
};
