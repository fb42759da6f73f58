// A restart file stores no defaults, and finds state variables by name. So both are part of each released format.

import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { CRYSTAL_PARAMETERS } from '../../src/materials/crystal/crystal.js';
import { MATERIAL_MODELS } from '../../src/materials/registry.js';
import { scratchFolder } from '../support/decks.js';
import {
  declaredStates,
  fixturesIn,
  formatFolders,
  MATERIAL_FIXTURES,
  PLUGIN,
  readJson,
  unpack,
} from './continuation.js';

interface Parameter {
  readonly name: string;
  readonly keywords: readonly string[];
  readonly choices?: readonly string[];
}

interface Declarations {
  readonly solution: object;
  readonly growth: object;
  readonly models: readonly { name: string; keyword: string; states: string[]; parameters: Parameter[] }[];
  readonly crystal: readonly Parameter[];
}

/** Parameters, spellings and choices may be added. The first choice is the default. */
function expectKept(parameters: readonly Parameter[], recorded: readonly Parameter[]): void {
  for (const { keywords, choices, ...rest } of recorded) {
    const parameter = parameters.find(({ name }) => name === rest.name);
    expect(parameter, rest.name).toMatchObject({ ...rest, keywords: expect.arrayContaining([...keywords]) });
    expect(parameter?.choices?.[0], rest.name).toBe(choices?.[0]);
    if (choices) expect(parameter?.choices, rest.name).toEqual(expect.arrayContaining([...choices]));
  }
}

const variablesOf = (layout: string) => layout.split(', ').filter(Boolean);

describe.each(formatFolders().map((folder) => [basename(folder), folder]))('%s', (_, format) => {
  const recorded: Declarations = readJson(join(format, 'declarations.json'));

  test('the parameters of the solution and of growth have their defaults', () => {
    const { parameters, growth } = new library.Model();
    expect(parameters).toMatchObject(recorded.solution);
    expect(growth.parameters).toMatchObject(recorded.growth);
  });

  test.each(recorded.models)('$name has its parameters', ({ name, keyword, parameters }) => {
    const model = MATERIAL_MODELS.find((each) => each.name === name);
    expect(model?.keyword).toBe(keyword);
    expectKept(model?.parameters ?? [], parameters);
  });

  test('a crystal has its parameters', () => expectKept(CRYSTAL_PARAMETERS, recorded.crystal));

  test('each model has a fixture, and still declares the state variables of its materials there', async () => {
    const options = { plugins: [await library.loadPlugin(PLUGIN)], threads: 1 };
    const states: Record<string, string[] | undefined>[] = [];
    for (const fixture of fixturesIn(format).filter(({ name }) => MATERIAL_FIXTURES.includes(name))) {
      const directory = scratchFolder();
      unpack(fixture, directory);
      states.push(await declaredStates(library, MATERIAL_MODELS, join(directory, fixture.restartFile), options));
    }
    for (const { name, states: layouts } of recorded.models) {
      const found = states.flatMap((each) => each[name] ?? []).map(variablesOf);
      expect(found, `the fixtures of ${name}`).not.toEqual([]);
      for (const layout of layouts) expect(found, name).toContainEqual(expect.arrayContaining(variablesOf(layout)));
    }
  });
});
