/** The corrections of WARP3D in domain integrals and crack growth. Each text completes "unlike in WARP3D, …". */
export const FRACTURE_CORRECTIONS = {
  domainWeights:
    'the weight q of a domain, its axes and the area under it follow the true front, also where that is curved or the mesh is not swept along it',
  domainTerms:
    'J, K and T have all the terms for loads, temperatures, residual stress, changing moduli, the curvature of the front and the surfaces where it ends',
  domainInertia: 'the term ρ v·v,₁ of J is subtracted',
  smcsThirdInvariant: 'the SMCS criterion does not exchange σ_yz and σ_xz in J₃',
  regularizationFromZero: 'the damage of a regularization of type 3 starts from 0',
  smoothNodeRelease: 'the share of a node release by traction-separation is not cut off after two decimals',
};
