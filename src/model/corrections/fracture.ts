/** The corrections of WARP3D in domain integrals and crack growth. Each text completes "unlike in WARP3D, …". */
export const FRACTURE_CORRECTIONS = {
  domainWeights:
    'the weight q of a domain, its axes and the area under it follow the true front, also where that is curved or the mesh is not swept along it',
  domainTerms:
    'J, K and T have all the terms for loads, temperatures, residual stress, changing moduli, the curvature of the front and the surfaces where it ends',
  finiteStrainVariation:
    'in nonlinear elements the terms dm6 to dm8 of J hold for any rotation, and do not come from values that are smoothed at the nodes',
  yieldedFront:
    'the terms dm7 and dm8 of J do not differentiate the singular plastic strain and work in the elements at the front',
  plasticJoints: 'J has a term for a joint between materials that differ in their plastic properties',
  domainInertia: 'the term ρ v·v,₁ of J is subtracted',
  smcsThirdInvariant: 'the SMCS criterion does not exchange σ_yz and σ_xz in J₃',
  regularizationFromZero: 'the damage of a regularization of type 3 starts from 0',
  smoothNodeRelease: 'the share of a node release by traction-separation is not cut off after two decimals',
  lastingRelease:
    'in a release by traction-separation, a dead element loses the share of its widest opening, also if it closes in between or lies below the crack plane',
};
