import type { Model } from '../model/model.js';
import { typeOf } from '../model/sections.js';
import { isSolid } from '../space/element-type.js';

/** Warns of solids that have the same corners as an earlier one, since their stiffness and mass then count twice. */
export function warnOfDuplicateSolids({ mesh, onWarning }: Model): void {
  const { sections, sectionNumbers, incidences, incidenceStart } = mesh.data;
  const cornerCounts = sections.map(typeOf).map((type) => (isSolid(type) ? type.cornerCount : 0));
  const cornersOf = (element: number): Int32Array =>
    mesh.nodesAt(element).subarray(0, cornerCounts[sectionNumbers[element] - 1]);
  const isWithin = (element: number, other: number): boolean =>
    cornersOf(element).every((node) => cornersOf(other).includes(node));
  // Solids with the same lowest corner form a linked list, and only those with the same highest one are compared.
  const [heads, links] = [new Int32Array(mesh.nodeCount).fill(-1), new Int32Array(mesh.elementCount)];
  const highest = new Int32Array(mesh.elementCount);
  const [copies, originals]: number[][] = [[], []];
  for (let element = 0; element < mesh.elementCount; element++) {
    const count = cornerCounts[sectionNumbers[element] - 1];
    if (count === 0) continue;
    let lowest = mesh.nodeCount;
    for (let k = incidenceStart[element]; k < incidenceStart[element] + count; k++) {
      lowest = Math.min(lowest, incidences[k]);
      highest[element] = Math.max(highest[element], incidences[k]);
    }
    let other = heads[lowest];
    while (other >= 0 && !(highest[other] === highest[element] && isWithin(element, other) && isWithin(other, element)))
      other = links[other];
    if (other >= 0) {
      copies.push(element);
      originals.push(other);
      continue;
    }
    links[element] = heads[lowest];
    heads[lowest] = element;
  }
  if (copies.length > 0)
    onWarning(
      `${mesh.elements.describe(copies)} ${copies.length > 1 ? 'are' : 'is'} on the same nodes as ${mesh.elements.describe(originals)}, so the stiffness and the mass there count twice`,
    );
}
