// What a deck has set, where format 2 holds more than format 1.

import * as v from 'valibot';
import { definitionEntries, requestEntries } from '../format-1/deck.js';
import { numbers, text, whole } from '../format-1/parts.js';

export function deck() {
  const [requests, definitions] = [requestEntries(), definitionEntries()];
  const meanByVolume = v.strictObject({
    kind: v.literal('volume'),
    name: text,
    numbers: v.pipe(numbers, v.minLength(1)),
    quantity: v.picklist(['stresses', 'strains']),
    column: v.union([whole(0, 6), v.picklist([7, 11, 'plastic strain'])]),
  });
  return v.strictObject({
    requests: v.strictObject({
      settings: v.record(v.string(), v.unknown()),
      ...requests,
      history: v.array(v.union([requests.history.item, meanByVolume])),
    }),
    definitions: v.strictObject({
      ...definitions,
      lists: v.array(v.strictObject({ ...definitions.lists.item.entries, holdsNodes: v.optional(v.boolean()) })),
    }),
  });
}
