import { expect, test } from 'vitest';
import { withDeclaredLines } from '../../src/decks/warp3d/grammar/declared-lines.js';
import { Line } from '../../src/decks/warp3d/scanner/line.js';
import { scanLine, type Token } from '../../src/decks/warp3d/scanner/tokens.js';
import { COUNT } from '../../src/model/checks.js';
import { checkValues, initialValues, numberSetting, switchSetting } from '../../src/model/settings.js';
import { changedValues, storedValues } from '../../src/store/stored-settings.js';

const TABLE = {
  bell: switchSetting(false, 'RING BELL'),
  rings: numberSetting(1, 'the count of rings', COUNT, 'RING TIMEs'),
};

function read(text: string) {
  const tokens: Token[] = [];
  scanLine(text, 'deck', 1, tokens);
  const line = new Line(tokens, () => undefined);
  return line.lookUp(withDeclaredLines(TABLE, {}))?.(line, undefined as never);
}

test('one declaration gives a setting its line in a deck, its check and its place in a restart file', () => {
  expect([read('ring bell on'), read('RING times 3')]).toEqual([{ bell: true }, { rings: 3 }]);
  expect(() => checkValues(TABLE, { rings: 0 }, 'setting')).toThrow('the count of rings must be a whole number');
  const values = { ...initialValues(TABLE), rings: 3 };
  expect(changedValues(TABLE, values)).toEqual({ rings: 3 });
  expect(storedValues(TABLE, { rings: 3 }, 'setting')).toEqual({ bell: false, rings: 3 });
  expect(() => storedValues(TABLE, { bell: 'yes' }, 'setting')).toThrow('bell cannot be right');
});
