/** The corrections of WARP3D in domain integrals and crack growth. Each text completes "unlike in WARP3D, …". */
export const FRACTURE_CORRECTIONS = {};
