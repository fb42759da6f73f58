import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NameIndex } from '../../src/model/name-index.js';

test('an index of names agrees with a map, whatever is put and removed', () => {
  const names = ['ab', 'ABc', 'b', 'c', 'd'];
  const keyOf = (name: string) => name.slice(0, 2).toLowerCase();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), fc.constantFrom(...names))), (actions) => {
      const items: { name: string; serial: number }[] = [];
      const [index, expected] = [new NameIndex(items, 2), new Map<string, number>()];
      for (const [serial, [puts, name]] of actions.entries()) {
        if (puts) index.put({ name, serial });
        else index.remove(name);
        if (puts) expected.set(keyOf(name), serial);
        else expected.delete(keyOf(name));
      }
      expect(names.map((name) => index.find(name)?.serial)).toEqual(names.map((name) => expected.get(keyOf(name))));
      expect(items).toHaveLength(expected.size);
    }),
  );
});
