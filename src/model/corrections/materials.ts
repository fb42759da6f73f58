/** The corrections of WARP3D in the stress updates. Each text completes "unlike in WARP3D, …". */
export const MATERIAL_CORRECTIONS = {};
