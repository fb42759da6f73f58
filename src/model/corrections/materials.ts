import type { MaterialCorrection } from '../../materials/core/conventions.js';

/** The corrections of WARP3D in the stress updates. Each text completes "unlike in WARP3D, …". */
export const MATERIAL_CORRECTIONS: Readonly<Record<MaterialCorrection, string>> = {
  exactElasticity: 'the elastic strain of mises and gurson follows e and nu as they change with temperature',
  viscousRelaxation: 'a rate-dependent mises or gurson material flows whenever it is above its static flow stress',
  gursonFirstYield: 'gurson with n_power first yields on its yield surface, and not up to 14 % outside it',
  gursonStepSize: 'gurson divides a large step by its effective strain, which does not depend on the axes',
  scaledBackStress: 'bilinear flows along the normal of its yield surface while its hardening changes with temperature',
  radialMultiplier: 'bilinear takes the plastic multiplier of the radial return while its hardening changes',
  tangentArc: 'the arc in the curve of deformation meets the power law, and leaves no gap',
  cyclicSubsteps: 'cyclic counts its substeps from an error that does not depend on the axes',
  generalizedReloading:
    'in a step that first unloads, generalized plasticity flows only once it is loaded beyond yield',
  hydrogenYield: 'mises_hydrogen yields at the flow stress of its present hydrogen, and not of that of the step before',
  objectiveCrystal: 'the stress, stiffness and slip systems of cp turn with its lattice, whatever the axes',
  crystalWork: 'the works of cp take the mean stress of a step, and not that of its end',
  crystalUnits: 'the first hardening of cp and its gradient term do not depend on the units',
  latticeGradient: 'the gradient term of cp does not depend on the order of the nodes of a distorted element',
  effectiveOpening:
    'the effective opening of exp1_intf leaves out closing, and its effective traction is the present one',
  pprShearTraction: 'the shear traction of ppr with unlike shapes is the derivative of its potential',
  pprLargestOpening: 'a point of ppr that leaps past its final opening has failed for good',
  pprSmallSliding: 'ppr resists a sliding however small it is beside the opening',
};

/** The warnings for a material that meets one of these errors of WARP3D under conventions that keep it. */
export const UNCORRECTED_WARNINGS: Readonly<Partial<Record<MaterialCorrection, string>>> = {
  exactElasticity:
    'as in WARP3D, plastic strain comes out wrong while e or nu changes with temperature (too low on heating); the property exact_elasticity corrects that',
  pprShearTraction:
    'with unlike shapes, the shear traction is that of WARP3D, which is not the derivative of the PPR potential',
};
