import type { Location } from '../../../formats/location.js';
import { ModelError } from '../../../model/checks.js';
import type { Domain, FrontPosition, WholeFront } from '../../../model/domain.js';
import { expand } from '../../../model/ranges.js';
import type { DomainPart } from '../commands.js';
import type { DraftData, ListResolver } from '../definitions.js';

export class DomainDraft {
  frontLocation: Location | undefined;

  constructor(
    private readonly deck: ListResolver,
    readonly data: DraftData,
  ) {}

  add({ options, printing, set, front, rings, weights, elements, plane }: DomainPart): void {
    const { deck, data } = this;
    const known = { ...data.options, ...options };
    if (rings) known.rings = expand(deck.rangesOf(rings, 'step'));
    if (weights)
      known.weights = [...(known.weights ?? []), { nodes: deck.numbersOf(weights.nodes, 'node'), q: weights.q }];
    if (elements) known.elements = [...(known.elements ?? []), ...deck.numbersOf(elements, 'element')];
    if (front)
      data.front = { areSets: front.areSets, isWhole: front.isWhole, numbers: deck.numbersOf(front.list, 'node') };
    this.frontLocation = front?.list.location ?? this.frontLocation;
    if (set) {
      const nodes = deck.numbersOf(set.nodes, 'node').sort((a, b) => a - b);
      data.sets[set.number] = [...new Set(set.first === undefined ? nodes : [set.first, ...nodes])];
    }
    data.options = known;
    data.printing = { ...data.printing, ...printing };
    data.plane = plane ?? data.plane;
  }

  finish(withInteraction: boolean): { isWhole: true; domain: WholeFront } | { isWhole: false; domain: Domain } {
    const { front, options, plane, sets } = this.data;
    if (!front) throw new ModelError('the domain has no front nodes');
    if (!options.normal) throw new ModelError('the domain has no normal of the crack plane');
    const positions = front.numbers.map((number): FrontPosition => {
      const position = front.areSets ? sets[number] : number;
      if (position === undefined) throw new ModelError(`the domain has no node set ${number}`);
      return position;
    });
    const planes = plane ? [plane] : (['plane stress', 'plane strain'] as const);
    const domain = { ...options, front: positions, interaction: withInteraction ? planes : [] } as Domain;
    if (!front.isWhole) return { isWhole: false, domain };
    if (options.type || options.tangent || options.weights || !options.rings)
      throw new ModelError('a whole front takes automatic rings, and no function type, tangent or q-values at nodes');
    return { isWhole: true, domain: domain as WholeFront };
  }
}
