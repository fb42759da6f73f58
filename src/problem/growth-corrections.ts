import type { Correction } from '../model/conventions.js';
import type { Model } from '../model/model.js';

/** Returns the corrections of WARP3D on which a model's crack growth depends. */
export function growthCorrections({ growth }: Model): Correction[] {
  const { type, smcs, regularization, release } = growth.parameters;
  const met: Correction[] = [];
  const takesLodeAngle = smcs && (smcs.type === 3 || smcs.type === 4 || (smcs.type <= 2 && smcs.kappa));
  if (type === 'smcs' && takesLodeAngle) met.push('smcsThirdInvariant');
  if (regularization?.type === 3 && regularization.beta !== 1) met.push('regularizationFromZero');
  if (type === 'node release' && release === 'traction-separation') met.push('smoothNodeRelease');
  const kills = ![null, 'none', 'node release'].includes(type);
  if (kills && release === 'traction-separation' && !regularization) met.push('lastingRelease');
  return met;
}
