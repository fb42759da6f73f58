// Checks that what a program passed has the form of a domain. Its fit to the mesh is checked when it is planned.

import { checkChoice, checkNumber, ModelError, POSITIVE } from '../../model/checks.js';
import type { Domain } from '../../model/domain.js';

const isVector = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);

export function checkDomain(domain: Partial<Domain>): void {
  if (!Array.isArray(domain?.front)) throw new ModelError('a domain needs a list of front nodes');
  const { front, normal, tangent, faceTraction, tolerance, rings, weights, elements, interaction } = domain;
  if (!front.every((position) => typeof position === 'number' || Array.isArray(position)))
    throw new ModelError('each position of a front must be a node or a list of nodes');
  for (const [name, vector] of Object.entries({ normal: normal ?? null, tangent, faceTraction }))
    if (vector !== undefined && !isVector(vector))
      throw new ModelError(`the ${name} of a domain must be three finite numbers`);
  if (tangent?.every((component) => component === 0)) throw new ModelError('the tangent of a domain must not be zero');
  for (const [name, list] of Object.entries({ rings, weights, elements, interaction }))
    if (list !== undefined && !Array.isArray(list)) throw new ModelError(`the ${name} of a domain must be a list`);
  if (weights?.some((weight) => !Array.isArray(weight?.nodes)))
    throw new ModelError('each weight of a domain needs a list of nodes');
  for (const plane of interaction ?? [])
    checkChoice(plane, ['plane stress', 'plane strain'], 'an interaction integral');
  if (tolerance !== undefined && tolerance !== 0) checkNumber(tolerance, POSITIVE, 'the tolerance of a front');
}
