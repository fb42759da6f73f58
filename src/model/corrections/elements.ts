/** The corrections of WARP3D in elements and their results. Each text completes "unlike in WARP3D, …". */
export const ELEMENT_CORRECTIONS = {};
