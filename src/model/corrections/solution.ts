/** The corrections of WARP3D in loads, supports and time. Each text completes "unlike in WARP3D, …". */
export const SOLUTION_CORRECTIONS = {
  followerPressure: 'pressure on nonlinear elements acts on their present shape, and not on that of the step before',
};
